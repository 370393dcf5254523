// A clique lies among the later neighbours of its first vertex. If vertices of the least degree go
// first, few come later, so a large sparse graph falls into small groups. Most of them end at once
// in a branch and bound, where a colour class holds one vertex of a clique at most.
#pragma once

#include <utility>

#include "bits.hpp"
#include "greedy.hpp"

class CliqueGroups {
 public:
  // The weights are positive, and their sum fits 63 bits.
  CliqueGroups(const Neighbours& graph, std::vector<int64_t> weights)
      : weights_(std::move(weights)), later_(graph.size()), place_(graph.size(), -1) {
    assert(weights_.size() == graph.size());
    std::vector<int> order = least_degree_first(graph);
    std::vector<bool> is_listed(graph.size());
    // The last vertices come first in each list, since they are coloured best in that order.
    for (auto vertex = order.rbegin(); vertex != order.rend(); ++vertex) {
      is_listed[*vertex] = true;
      for (int other : graph[*vertex])
        if (!is_listed[other]) later_[other].push_back(*vertex);
    }
  }

  const std::vector<int>& later(int first) const { return later_.at(first); }

  // The heaviest clique that is found in the group, or nothing if none outweighs `to_beat`.
  // With it comes whether the steps were enough to search the whole group.
  std::pair<std::vector<int>, bool> search(int first, int64_t to_beat, int64_t steps) {
    members_ = later_.at(first);
    link_members();
    best_.clear();
    clique_ = {first};
    to_beat_ = to_beat;
    steps_ = steps;
    Set all(words_);
    for (size_t at = 0; at < members_.size(); ++at) all[at / 64] |= Word{1} << at % 64;
    bool is_done = extend(std::move(all), weights_[first]);
    return {best_, is_done};
  }

 private:
  using Set = std::vector<Word>;

  static std::vector<int> least_degree_first(const Neighbours& graph) {
    using Entry = std::pair<int, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
    std::vector<int> degrees(graph.size()), order;
    for (size_t vertex = 0; vertex < graph.size(); ++vertex)
      waiting.emplace(degrees[vertex] = graph[vertex].size(), vertex);
    while (!waiting.empty()) {
      int vertex = waiting.top().second;
      waiting.pop();
      if (std::exchange(degrees[vertex], -1) < 0) continue;
      order.push_back(vertex);
      for (int other : graph[vertex])
        if (degrees[other] > 0) waiting.emplace(--degrees[other], other);
    }
    return order;
  }

  void link_members() {
    int count = members_.size();
    words_ = (count + 63) / 64;
    beside_.assign(count, Set(words_));
    for (int at = 0; at < count; ++at) place_[members_[at]] = at;
    for (int at = 0; at < count; ++at) {
      for (int other : later_[members_[at]]) {
        if (int place = place_[other]; place >= 0) {
          beside_[at][place / 64] |= Word{1} << place % 64;
          beside_[place][at / 64] |= Word{1} << at % 64;
        }
      }
    }
    for (int member : members_) place_[member] = -1;
  }

  // The candidates by colour, each with the most that a clique of it and earlier ones can weigh.
  std::vector<std::pair<int, int64_t>> coloured(Set left) {
    std::vector<std::pair<int, int64_t>> listed;
    int64_t before = 0;
    while (std::ranges::any_of(left, std::identity())) {
      Set free = left;
      int64_t heaviest = 0;
      for (int word = 0; word < words_; ++word) {
        while (free[word]) {
          int at = 64 * word + std::countr_zero(free[word]);
          left[word] ^= free[word] & -free[word];
          free[word] &= free[word] - 1;
          for (int rest = word; rest < words_; ++rest) free[rest] &= ~beside_[at][rest];
          heaviest = std::max(heaviest, weights_[members_[at]]);
          listed.emplace_back(at, before + heaviest);
        }
      }
      before += heaviest;
    }
    steps_ -= (listed.size() + 8) * (words_ + 4);
    return listed;
  }

  // Returns false if the steps ran out. The first branch at each depth is always taken, so that
  // even no steps give a clique.
  bool extend(Set candidates, int64_t weight) {
    if (weight > to_beat_) {
      to_beat_ = weight;
      best_ = clique_;
    }
    auto listed = coloured(candidates);
    for (auto next = listed.rbegin(); next != listed.rend(); ++next) {
      auto [at, most] = *next;
      if (weight + most <= to_beat_) break;
      if (steps_ < 0 && next != listed.rbegin()) return false;
      Set common = candidates;
      for (int word = 0; word < words_; ++word) common[word] &= beside_[at][word];
      clique_.push_back(members_[at]);
      if (!extend(std::move(common), weight + weights_[members_[at]])) return false;
      clique_.pop_back();
      candidates[at / 64] ^= Word{1} << at % 64;
    }
    return true;
  }

  std::vector<int64_t> weights_;
  Neighbours later_;
  std::vector<int> place_;  // Of each vertex among the members, while they are linked. Else -1.

  std::vector<int> members_;  // The later neighbours of the group's first vertex.
  std::vector<Set> beside_;   // For each member, the places of its neighbours.
  int words_ = 0;
  std::vector<int> clique_, best_;
  int64_t to_beat_ = 0, steps_ = 0;
};
