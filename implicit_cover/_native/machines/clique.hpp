// A largest set of pairwise incompatible states, by branch and bound with greedy colouring
// (Tomita and Seki). The first dive is greedy, so there is a good clique whenever the steps end.
#pragma once

#include <algorithm>
#include <numeric>

#include "bit_matrix.hpp"

namespace clique {

struct Level {
  std::vector<uint64_t> candidates;
  std::vector<std::pair<int, size_t>> coloured;  // vertex and colour, the highest colour last
};

inline Level coloured(const BitMatrix& graph, std::vector<uint64_t> candidates) {
  Level level{candidates, {}};
  for (size_t colour = 1; intersect(candidates, candidates); ++colour) {
    std::vector<uint64_t> free = candidates;
    for (size_t word = 0; word < free.size(); ++word) {
      while (free[word]) {
        int vertex = static_cast<int>(word * 64) + std::countr_zero(free[word]);
        flip(candidates, vertex);
        flip(free, vertex);
        for (size_t at = word; at < free.size(); ++at) free[at] &= ~graph[vertex][at];
        level.coloured.emplace_back(vertex, colour);
      }
    }
  }
  return level;
}

inline std::vector<int> improved(const BitMatrix& graph, std::vector<int> best, int64_t steps) {
  std::vector<uint64_t> all(graph[0].size());
  for (size_t vertex = 0; vertex < graph.rows(); ++vertex) flip(all, vertex);
  std::vector<Level> levels{coloured(graph, all)};
  std::vector<int> path;
  while (!levels.empty() && steps > 0) {
    Level& level = levels.back();
    path.resize(levels.size() - 1);
    if (level.coloured.empty() || path.size() + level.coloured.back().second <= best.size()) {
      levels.pop_back();
      continue;
    }
    int vertex = level.coloured.back().first;
    level.coloured.pop_back();
    flip(level.candidates, vertex);
    path.push_back(vertex);
    if (path.size() > best.size()) best = path;
    std::vector<uint64_t> neighbours = level.candidates;
    for (size_t at = 0; at < neighbours.size(); ++at) neighbours[at] &= graph[vertex][at];
    levels.push_back(coloured(graph, neighbours));
    steps -= (levels.back().coloured.size() + 1) * (neighbours.size() + 8);
  }
  return best;
}

}  // namespace clique

inline std::vector<int> large_clique(const BitMatrix& graph, int64_t steps) {
  int count = static_cast<int>(graph.rows());
  std::vector<int> order(count), rank(count), degree(count), greedy;
  for (int vertex = 0; vertex < count; ++vertex) {
    for (uint64_t word : graph[vertex]) degree[vertex] += std::popcount(word);
  }
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int vertex) { return degree[vertex]; });
  for (int at = 0; at < count; ++at) rank[order[at]] = at;

  BitMatrix sorted(count, count);
  for (int at = 0; at < count; ++at) {
    for_each_bit(graph[order[at]], [&](int other) { sorted.set(at, rank[other]); });
    if (std::ranges::all_of(greedy, [&](int other) { return sorted.test(at, other); })) {
      greedy.push_back(at);
    }
  }
  std::vector<int> best = clique::improved(sorted, greedy, steps);
  for (int& vertex : best) vertex = order[vertex];
  return best;
}
