// A clique lies among the later neighbours of its first vertex. If vertices of the least degree go
// first, few come later, so a large sparse graph falls into small groups. Most of them end at once
// in the branch and bound.
#pragma once

#include <queue>
#include <utility>

#include "graph.hpp"
#include "search.hpp"

class CliqueGroups {
 public:
  // The weights are positive, and their sum fits 63 bits.
  CliqueGroups(const Graph& graph, std::vector<int64_t> weights)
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
    const std::vector<int>& members = later_.at(first);
    std::vector<int64_t> weights;
    for (int member : members) weights.push_back(weights_[member]);
    Clique found = heaviest_clique(edges_among(members), weights, to_beat - weights_[first], steps);
    if (weights_[first] + found.weight <= to_beat) return {{}, found.is_proved};
    std::vector<int> clique{first};
    for (int place : found.vertices) clique.push_back(members[place]);
    return {clique, found.is_proved};
  }

 private:
  static std::vector<int> least_degree_first(const Graph& graph) {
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

  BitMatrix edges_among(const std::vector<int>& members) {
    BitMatrix edges(members.size(), members.size());
    for (int at = 0; int member : members) place_[member] = at++;
    for (int member : members) {
      for (int other : later_[member]) {
        if (place_[other] < 0) continue;
        edges.set(place_[member], place_[other]);
        edges.set(place_[other], place_[member]);
      }
    }
    for (int member : members) place_[member] = -1;
    return edges;
  }

  std::vector<int64_t> weights_;
  Graph later_;
  std::vector<int> place_;  // Of each vertex among the members, within `edges_among`. Else -1.
};
