// A minimized machine in the making: classes of compatible states, and some of the transitions
// between them. A state that joins a class sends its next states along those transitions.
#pragma once

#include <algorithm>

#include "bit_matrix.hpp"

using Classes = std::vector<std::vector<int>>;

struct Behaviour {
  BitMatrix incompatible;
  std::vector<std::vector<int>> successors;  // by state, then by input; -1 if unspecified
  std::vector<BitMatrix> conflicts;          // no class may meet all the rows of one

  int states() const { return static_cast<int>(successors.size()); }
  int inputs() const { return static_cast<int>(successors[0].size()); }
};

class Draft {
 public:
  struct Mark {
    size_t joins = 0, links = 0;
    int classes = 0;
  };

  explicit Draft(const Behaviour& behaviour)
      : behaviour_(behaviour),
        member_bits_(behaviour.states(), behaviour.states()),
        members_(behaviour.states()),
        classes_of_(behaviour.states()),
        next_(behaviour.states(), std::vector<int>(behaviour.inputs(), -1)),
        conflicts_of_(behaviour.states()) {
    for (const BitMatrix& conflict : behaviour.conflicts) {
      for (size_t row = 0; row < conflict.rows(); ++row) {
        for_each_bit(conflict[row], [&](int state) { conflicts_of_[state].push_back(&conflict); });
      }
    }
  }

  int size() const { return size_; }
  int covered() const { return covered_; }
  bool covers(int state) const { return !classes_of_[state].empty(); }
  bool is_linked(int from, int input) const { return next_[from][input] >= 0; }
  Classes classes() const { return {members_.begin(), members_.begin() + size_}; }

  void image(int from, int input, std::vector<int>& targets) {
    targets.clear();
    steps += members_[from].size();
    for (int state : members_[from]) {
      if (int target = behaviour_.successors[state][input]; target >= 0) targets.push_back(target);
    }
  }

  void collect_ruled_out(BitMatrix& ruled_out) {
    for (int into = 0; into < size_; ++into) std::ranges::fill(ruled_out[into], 0);
    for (auto [into, state] : joins_) {
      std::span<uint64_t> row = ruled_out[into];
      Bits own = behaviour_.incompatible[state];
      for (size_t at = 0; at < row.size(); ++at) row[at] |= own[at];
    }
    steps += joins_.size() * (2 + ruled_out[0].size() / 2);
  }

  bool has_class_with(std::span<const int> states) const {
    return std::ranges::any_of(classes_of_[states[0]], [&](int own) {
      return std::ranges::all_of(states, [&](int state) { return member_bits_.test(own, state); });
    });
  }

  // Class `size()` is a new one. After a failure the draft must be undone.
  bool add(int into, std::span<const int> states) {
    assert(into <= size_);
    size_ = std::max(size_, into + 1);
    size_t followed = joins_.size();
    for (int state : states) {
      if (!join(into, state)) return false;
    }
    for (; followed < joins_.size(); ++followed) {
      auto [from, state] = joins_[followed];
      steps += behaviour_.inputs();
      for (int input = 0; input < behaviour_.inputs(); ++input) {
        int to = next_[from][input], target = behaviour_.successors[state][input];
        if (to >= 0 && target >= 0 && !join(to, target)) return false;
      }
    }
    return true;
  }

  void link(int from, int input, int to) {
    assert(from < size_ && !is_linked(from, input));
    next_[from][input] = to;
    links_.emplace_back(from, input);
  }

  Mark mark() const { return {joins_.size(), links_.size(), size_}; }

  void undo(Mark mark) {
    for (; joins_.size() > mark.joins; joins_.pop_back()) {
      auto [from, state] = joins_.back();
      assert(members_[from].back() == state && classes_of_[state].back() == from);
      flip(member_bits_[from], state);
      members_[from].pop_back();
      classes_of_[state].pop_back();
      covered_ -= !covers(state);
    }
    for (; links_.size() > mark.links; links_.pop_back()) {
      next_[links_.back().first][links_.back().second] = -1;
    }
    size_ = mark.classes;
  }

  int64_t steps = 0;

 private:
  bool join(int into, int state) {
    steps += 4 + member_bits_[into].size();
    if (member_bits_.test(into, state)) return true;
    if (intersect(member_bits_[into], behaviour_.incompatible[state])) return false;
    member_bits_.set(into, state);
    members_[into].push_back(state);
    covered_ += !covers(state);
    classes_of_[state].push_back(into);
    joins_.emplace_back(into, state);
    return std::ranges::none_of(conflicts_of_[state],
                                [&](const BitMatrix* conflict) { return meets(into, *conflict); });
  }

  bool meets(int into, const BitMatrix& conflict) {
    for (size_t row = 0; row < conflict.rows(); ++row) {
      steps += 2;
      if (!intersect(member_bits_[into], conflict[row])) return false;
    }
    return true;
  }

  const Behaviour& behaviour_;
  BitMatrix member_bits_;
  Classes members_, classes_of_, next_;
  std::vector<std::vector<const BitMatrix*>> conflicts_of_;
  std::vector<std::pair<int, int>> joins_, links_;
  int size_ = 0, covered_ = 0;
};
