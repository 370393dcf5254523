// Branch and bound on the blue cells of a prefix tree. A cell that clashes with a state does so in
// the whole branch, so each level hands down the states that are left for each cell.
#pragma once

#include <utility>

#include "folded_tree.hpp"

class Folding {
 public:
  enum class End { kFound, kExhausted, kPaused };

  explicit Folding(const PrefixTree& tree) : folded_(tree) {}

  // Go on to the next machine of at most `most` states, or until `steps()` reaches `deadline`.
  End resume(int most, int64_t deadline) {
    while (steps() < deadline) {
      if (std::exchange(at_new_node_, false) && folded_.states() <= most) {
        folded_.find_blues(blues_);
        if (blues_.empty()) return End::kFound;
        branch(most);
      }
      if (levels_.empty()) return End::kExhausted;
      Level& level = levels_.back();
      folded_.undo(level.mark);
      forget_clashes(level.clashes);
      if (level.places.empty() || folded_.states() > most) {
        levels_.pop_back();
        continue;
      }
      folded_.decide(level.blue, level.places.back().second);
      level.places.pop_back();
      at_new_node_ = true;
    }
    return End::kPaused;
  }

  std::vector<int> states_of_nodes() const { return folded_.states_of_nodes(); }
  int64_t steps() const { return folded_.steps; }

 private:
  using Places = std::vector<std::pair<float, int>>;  // evidence and state, the best last

  struct Level {
    int blue;
    Places places;
    FoldedTree::Mark mark;
    size_t clashes;
  };

  // Takes the cell with the fewest places for its weight, since a heavy one settles more.
  void branch(int most) {
    std::ranges::sort(blues_, {}, [&](int cell) { return std::pair(-folded_.weight(cell), cell); });
    Level level{-1, {}, folded_.mark(), 0};
    double fresh = folded_.states() < most, best = HUGE_VAL;
    for (int blue : blues_) {
      double scale = std::sqrt(folded_.weight(blue) + 1);
      if (!find_places(blue, best * scale - fresh)) continue;
      level.blue = blue;
      level.places = places_;
      best = (places_.size() + fresh) / scale;
      if (places_.empty()) break;
    }
    std::ranges::sort(level.places);
    if (folded_.states() < most) {
      level.places.insert(level.places.begin(), {0, FoldedTree::kNewState});
    }
    level.clashes = learnt_.size();
    levels_.push_back(std::move(level));
  }

  // Fills in `places_`, unless there are `too_many`.
  bool find_places(int blue, double too_many) {
    if (clashes_.size() <= size_t(blue)) clashes_.resize(blue + 1);
    std::vector<char>& clashes = clashes_[blue];
    if (clashes.size() < size_t(folded_.states())) clashes.resize(folded_.states());
    places_.clear();
    folded_.steps += folded_.states() / 4;
    for (int state = 0; state < folded_.states(); ++state) {
      if (clashes[state]) continue;
      if (float evidence = folded_.evidence(blue, state); evidence == FoldedTree::kClash) {
        clashes[state] = true;
        learnt_.emplace_back(blue, state);
      } else {
        places_.emplace_back(evidence, state);
        if (places_.size() >= too_many) return false;
      }
    }
    return true;
  }

  void forget_clashes(size_t kept) {
    for (; learnt_.size() > kept; learnt_.pop_back()) {
      clashes_[learnt_.back().first][learnt_.back().second] = false;
    }
  }

  FoldedTree folded_;
  std::vector<Level> levels_;
  std::vector<int> blues_;
  Places places_;
  std::vector<std::vector<char>> clashes_;  // by cell, then by state
  std::vector<std::pair<int, int>> learnt_;
  bool at_new_node_ = true;
};
