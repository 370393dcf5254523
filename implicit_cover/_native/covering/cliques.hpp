// Large cliques of a sparse graph, found greedily.
#pragma once

#include <utility>

#include "goal.hpp"

using Graph = std::vector<std::vector<int>>;  // ascending neighbours

inline void sort_neighbours(Graph& graph) {
  for (std::vector<int>& own : graph) {
    std::ranges::sort(own);
    own.erase(std::ranges::unique(own).begin(), own.end());
  }
}

class CliqueGrower {
 public:
  CliqueGrower(const Graph& graph, Meter& meter)
      : graph_(graph), meter_(meter), stamps_(graph.size()), degrees_(graph.size()) {}

  // Again and again, takes the first of the candidates, which are neighbours of all members.
  void grow_in_order(std::vector<int>& clique, std::vector<int> candidates) {
    while (!candidates.empty()) take(candidates[0], clique, candidates);
  }

  // The same, but takes the candidate that keeps the most others.
  void grow_by_degree(std::vector<int>& clique, std::vector<int> candidates) {
    while (!candidates.empty()) {
      mark(candidates);
      for (int vertex : candidates) {
        degrees_[vertex] =
            std::ranges::count_if(graph_[vertex], [&](int at) { return is_marked(at); });
        meter_.add(graph_[vertex].size());
      }
      auto degree = [&](int vertex) { return degrees_[vertex]; };
      auto [fewest, most] = std::ranges::minmax(candidates, {}, degree);
      if (degree(fewest) + 1 == std::ssize(candidates))
        return void(clique.insert(clique.end(), candidates.begin(), candidates.end()));
      take(most, clique, candidates);
    }
  }

 private:
  void mark(const std::vector<int>& vertices) {
    ++stamp_;
    for (int vertex : vertices) stamps_[vertex] = stamp_;
    meter_.add(10 + vertices.size());
  }
  bool is_marked(int vertex) const { return stamps_[vertex] == stamp_; }

  void take(int vertex, std::vector<int>& clique, std::vector<int>& candidates) {
    clique.push_back(vertex);
    const std::vector<int>& neighbours = graph_[vertex];
    // Around a hub, marking all neighbours for a few candidates would be quadratic.
    if (neighbours.size() > 16 * candidates.size()) {
      meter_.add(30 * candidates.size());
      std::erase_if(candidates,
                    [&](int at) { return !std::ranges::binary_search(neighbours, at); });
    } else {
      mark(neighbours);
      std::erase_if(candidates, [&](int at) { return !is_marked(at); });
    }
  }

  const Graph& graph_;
  Meter& meter_;
  std::vector<int64_t> stamps_;
  std::vector<int> degrees_;
  int64_t stamp_ = 0;
};

// Rows of two entries say that at most one of two literals is false. Merged into maximal groups,
// they are far fewer, and their LP bound is far stronger.
struct MergedRows {
  Lists groups;           // Of each, at most one literal is false.
  std::vector<int> rest;  // The rows that no group implies.
};

inline MergedRows merge_pairs(const Matrix& matrix, Meter& meter) {
  constexpr int64_t kFreeTicks = 200'000'000, kTicksPerEntry = 1000;
  constexpr size_t kMostToCompare = 30;
  Graph graph(2 * matrix.columns());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (auto entries = matrix.rows[row]; entries.size() == 2)
      graph[entries[0]].push_back(entries[1]), graph[entries[1]].push_back(entries[0]);
  }
  sort_neighbours(graph);
  std::vector<std::vector<uint8_t>> is_merged;
  for (const auto& own : graph) is_merged.emplace_back(own.size());
  auto merged = [&](int from, int to) -> uint8_t& {
    if (from > to) std::swap(from, to);
    return is_merged[from][std::ranges::lower_bound(graph[from], to) - graph[from].begin()];
  };
  MergedRows result;
  CliqueGrower grower(graph, meter);
  int64_t deadline = meter.ticks() + kFreeTicks + kTicksPerEntry * matrix.rows.items.size();
  for (int row = 0; row < matrix.rows.size(); ++row) {
    meter.pause();
    std::vector<int> clique(matrix.rows[row].begin(), matrix.rows[row].end()), common;
    if (clique.size() == 2 && merged(clique[0], clique[1])) continue;
    if (clique.size() == 2 && meter.ticks() < deadline) {
      std::ranges::set_intersection(graph[clique[0]], graph[clique[1]], std::back_inserter(common));
      meter.add(2 * (graph[clique[0]].size() + graph[clique[1]].size()));
    }
    if (common.empty()) {
      result.rest.push_back(row);
      continue;
    }
    if (common.size() <= kMostToCompare) {
      grower.grow_by_degree(clique, std::move(common));
    } else {
      std::ranges::stable_partition(common, [&](int other) { return !merged(clique[0], other); });
      grower.grow_in_order(clique, std::move(common));
    }
    std::ranges::sort(clique);
    // A column and its opposite cannot stand in one inequality.
    if (std::ranges::adjacent_find(clique, {}, column_of) != clique.end()) {
      result.rest.push_back(row);
      continue;
    }
    for (size_t second = 1; second < clique.size(); ++second) {
      for (int first : std::span(clique).first(second)) merged(first, clique[second]) = true;
    }
    meter.add(10 * clique.size() * clique.size());
    result.groups.add(clique);
  }
  return result;
}
