// Two states are incompatible if one input gives them clashing outputs, or leads them to an
// incompatible pair. Each pair is followed backwards once, so the work is at most quadratic in the
// transitions, whatever the number of inputs.
#pragma once

#include <algorithm>
#include <string_view>

#include "bit_matrix.hpp"

// The cube of each transition, from their spellings joined in one text.
class Cubes {
 public:
  Cubes(std::string_view text, size_t count)
      : width_(count ? text.size() / count : 0), ones_(count, width_), zeros_(count, width_) {
    for (size_t at = 0; at < count * width_; ++at) {
      if (text[at] != '-') (text[at] == '1' ? ones_ : zeros_).set(at / width_, at % width_);
    }
  }

  bool clash(size_t first, size_t second) const {
    return intersect(ones_[first], zeros_[second]) || intersect(zeros_[first], ones_[second]);
  }

 private:
  size_t width_;
  BitMatrix ones_, zeros_;
};

inline BitMatrix incompatibility(int count, std::span<const int> states,
                                 std::span<const int> targets, const Cubes& inputs,
                                 const Cubes& outputs) {
  BitMatrix apart(count, count), unfollowed(count, count);
  std::vector<int> waiting;
  std::vector<bool> is_waiting(count);
  auto separate = [&](int state, int other) {
    apart.set(state, other);
    apart.set(other, state);
    unfollowed.set(state, other);
    if (!is_waiting[state]) waiting.push_back(state);
    is_waiting[state] = true;
  };
  auto undecided_overlap = [&](size_t row, size_t other) {
    return !apart.test(states[row], states[other]) && !inputs.clash(row, other);
  };

  std::vector<std::vector<size_t>> entering(count);
  for (size_t row = 0; row < states.size(); ++row) {
    if (targets[row] >= 0) entering[targets[row]].push_back(row);
    for (size_t other = 0; other < row; ++other) {
      if (undecided_overlap(row, other) && outputs.clash(row, other)) {
        separate(states[row], states[other]);
      }
    }
  }

  std::vector<uint64_t> partners;
  while (!waiting.empty()) {
    int target = waiting.back();
    waiting.pop_back();
    is_waiting[target] = false;
    partners.assign(unfollowed[target].begin(), unfollowed[target].end());
    std::ranges::fill(unfollowed[target], 0);
    for (size_t row : entering[target]) {
      for_each_bit(partners, [&](int partner) {
        for (size_t other : entering[partner]) {
          if (undecided_overlap(row, other)) separate(states[row], states[other]);
        }
      });
    }
  }
  return apart;
}
