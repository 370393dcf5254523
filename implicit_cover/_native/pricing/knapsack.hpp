// The multisets that fit a capacity as a family. Built through dd, each node takes 30 times as
// long.
//
// A node keeps the whole interval of capacities for which it stands, so none is built twice.
#pragma once

#include <array>
#include <limits>
#include <map>
#include <optional>
#include <tuple>

#include "family.hpp"

class Knapsack {
 public:
  // A binary digit of an element's copies, from the highest down: what it weighs, that digit of the
  // most copies, and whether it is the element's last.
  using Digit = std::tuple<int64_t, int, bool>;
  static constexpr int kNoLimit = -1;

  Knapsack(std::vector<Digit> digits, size_t most_nodes)
      : family_(digits.size()), most_nodes_(most_nodes), known_(digits.size()), digits_(digits) {}

  // Nothing, if that takes more than the most nodes.
  std::optional<Family> build(int64_t capacity) && {
    family_.root = fitting(0, capacity, true).node;
    if (family_.nodes.size() > most_nodes_) return std::nullopt;
    return std::move(family_);
  }

 private:
  struct Interval {
    int64_t least, most;
    int node;
  };
  static constexpr int64_t kFar = std::numeric_limits<int64_t>::max() / 2;

  // `at_limit` says that the element's higher digits are those of its most copies.
  Interval fitting(size_t variable, int64_t room, bool at_limit) {
    if (room < 0) return {-kFar, -1, kFalse};
    if (variable == digits_.size() || family_.nodes.size() > most_nodes_) return {0, kFar, kTrue};
    auto [weight, limit, is_last] = digits_[variable];
    at_limit &= limit != kNoLimit;
    std::map<int64_t, Interval>& by_most = known_[variable][at_limit];
    auto next = by_most.lower_bound(room);
    if (next != by_most.end() && next->second.least <= room) return next->second;
    Interval own = fitting(variable + 1, room, is_last || (at_limit && limit == 0));
    if (limit == 1 || !at_limit) {
      Interval with = fitting(variable + 1, room - weight, is_last || at_limit);
      own = {std::max(own.least, with.least + weight), std::min(own.most, with.most + weight),
             family_.add_unless_suppressed(variable, own.node, with.node)};
    }
    by_most.emplace_hint(next, own.most, own);
    return own;
  }

  Family family_;
  size_t most_nodes_;
  std::vector<std::array<std::map<int64_t, Interval>, 2>> known_;
  std::vector<Digit> digits_;
};
