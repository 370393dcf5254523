// A controller on a list of inputs. Two states are compatible if for each input they have edges
// that share an output, and lead to compatible states.
#pragma once

#include <algorithm>
#include <functional>
#include <set>
#include <unordered_map>

#include "bit_matrix.hpp"

class Choices {
 public:
  using Meet = std::function<bool(int, int)>;  // whether two output sets share an output

  // `edges` has four columns, one after the other: state, row of `guards`, output set and target.
  Choices(int states, int inputs, const BitMatrix& guards, std::span<const int> edges)
      : states_(states),
        inputs_(inputs),
        starts_(size_t(states) * inputs + 2),
        entering_(states, states),
        apart_(states, states) {
    size_t count = edges.size() / 4;
    auto for_each_cell = [&](auto visit) {
      for (size_t edge = 0; edge < count; ++edge) {
        for_each_bit(guards[edges[count + edge]],
                     [&](int input) { visit(cell(edges[edge], input), edge); });
      }
    };
    for_each_cell([&](size_t at, size_t) { ++starts_[at + 2]; });
    for (size_t at = 1; at < starts_.size(); ++at) starts_[at] += starts_[at - 1];
    steps_.resize(starts_.back());
    for_each_cell([&](size_t at, size_t edge) {
      Step step = steps_[starts_[at + 1]++] = {edges[2 * count + edge], edges[3 * count + edge]};
      if (step.target >= 0) entering_.set(step.target, edges[edge]);
    });
  }

  BitMatrix& incompatibility(const Meet& meet) {
    BitMatrix unfollowed(states_, states_);
    std::set<int> waiting;
    auto examine = [&](int state, int other) {
      if (state == other || apart_.test(state, other) || agree(state, other, meet)) return;
      apart_.set(state, other);
      apart_.set(other, state);
      unfollowed.set(state, other);
      waiting.insert(state);
    };
    for (int state = 0; state < states_; ++state) {
      for (int other = 0; other < state; ++other) examine(state, other);
    }
    std::vector<uint64_t> suspects(apart_[0].size());
    while (!waiting.empty()) {
      int target = waiting.extract(waiting.begin()).value();
      std::ranges::fill(suspects, 0);
      for_each_bit(unfollowed[target], [&](int partner) {
        for (size_t at = 0; at < suspects.size(); ++at) suspects[at] |= entering_[partner][at];
      });
      std::ranges::fill(unfollowed[target], 0);
      for_each_bit(entering_[target], [&](int state) {
        for_each_bit(suspects, [&](int other) { examine(state, other); });
      });
    }
    return apart_;
  }

  // For each input that differs, the next state of each state that is compatible with another.
  std::vector<std::vector<int>> successors() const {
    std::vector<int> mergeable;
    for (int state = 0; state < states_; ++state) {
      if (bit_count(apart_[state]) < states_ - 1) mergeable.push_back(state);
    }
    std::set<std::vector<int>> distinct;
    for (int input = 0; input < inputs_; ++input) {
      std::vector<int> targets(states_, -1);
      for (int state : mergeable) {
        for (Step step : steps(state, input)) targets[state] = step.target;
      }
      distinct.insert(std::move(targets));
    }
    return {distinct.begin(), distinct.end()};
  }

 private:
  struct Step {
    int outputs, target;
  };

  size_t cell(int state, int input) const { return size_t(state) * inputs_ + input; }

  std::span<const Step> steps(int state, int input) const {
    size_t at = cell(state, input);
    return {steps_.data() + starts_[at], steps_.data() + starts_[at + 1]};
  }

  bool agree(int state, int other, const Meet& meet) {
    for (int input = 0; input < inputs_; ++input) {
      auto ours = steps(state, input), theirs = steps(other, input);
      bool fits = ours.empty() || theirs.empty();
      for (Step one : ours) {
        for (Step two : theirs) fits = fits || go_together(one, two, meet);
      }
      if (!fits) return false;
    }
    return true;
  }

  bool go_together(Step one, Step two, const Meet& meet) {
    if (one.target >= 0 && two.target >= 0 && apart_.test(one.target, two.target)) return false;
    if (one.outputs == two.outputs) return true;
    auto [low, high] = std::minmax(one.outputs, two.outputs);
    auto [known, is_new] = meets_.try_emplace(uint64_t(low) << 32 | high);
    if (is_new) known->second = meet(low, high);
    return known->second;
  }

  int states_, inputs_;
  std::vector<uint32_t> starts_;  // For each state and input, where its part of `steps_` starts.
  std::vector<Step> steps_;
  BitMatrix entering_, apart_;
  std::unordered_map<uint64_t, bool> meets_;
};
