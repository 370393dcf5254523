// A heaviest clique, by branch and bound with greedy colouring (Tomita and Seki). A clique has at
// most one vertex of each colour, so the heaviest vertices of the colours add up to a bound.
#pragma once

#include <algorithm>
#include <numeric>

#include "bit_matrix.hpp"

struct Clique {
  std::vector<int> vertices;
  int64_t weight = 0;
  bool is_proved = false;  // No clique outweighs both this one and the weight to beat.
};

// A node of the search: the vertices that may join a clique of this weight.
struct CliqueNode {
  int64_t weight;
  std::vector<Word> candidates;
  // The candidates by colour, each with the most that the clique can weigh with it and earlier
  // ones.
  std::vector<std::pair<int, int64_t>> coloured = {};

  void colour(const BitMatrix& graph, std::span<const int64_t> weights) {
    std::vector<Word> left = candidates;
    for (int64_t before = weight, heaviest = 0; intersect(left, left); before += heaviest) {
      std::vector<Word> free = left;
      heaviest = 0;
      for (size_t word = 0; word < free.size(); ++word) {
        while (free[word]) {
          int vertex = static_cast<int>(word * 64) + std::countr_zero(free[word]);
          flip(left, vertex);
          flip(free, vertex);
          for (size_t at = word; at < free.size(); ++at) free[at] &= ~graph[vertex][at];
          heaviest = std::max(heaviest, weights[vertex]);
          coloured.emplace_back(vertex, before + heaviest);
        }
      }
    }
  }
};

// It starts from the greedy clique of the first vertices, so even no steps give a good one.
inline Clique heaviest_clique(const BitMatrix& graph, std::span<const int64_t> weights,
                              int64_t to_beat, int64_t steps) {
  assert(weights.size() == graph.rows());
  Clique best;
  std::vector<CliqueNode> nodes{{0, std::vector<Word>((graph.rows() + 63) / 64)}};
  for (size_t vertex = 0; vertex < graph.rows(); ++vertex) {
    assert(!graph.test(vertex, vertex) && weights[vertex] > 0);
    flip(nodes[0].candidates, vertex);
    if (std::ranges::all_of(best.vertices, [&](int other) { return graph.test(vertex, other); })) {
      best.vertices.push_back(vertex);
      best.weight += weights[vertex];
    }
  }
  nodes[0].colour(graph, weights);
  for (std::vector<int> path; !nodes.empty();) {
    CliqueNode& node = nodes.back();
    if (node.coloured.empty() || node.coloured.back().second <= std::max(best.weight, to_beat)) {
      nodes.pop_back();
      continue;
    }
    if (steps <= 0) return best;
    int vertex = node.coloured.back().first;
    node.coloured.pop_back();
    flip(node.candidates, vertex);
    path.resize(nodes.size() - 1);
    path.push_back(vertex);
    CliqueNode next{node.weight + weights[vertex], node.candidates};
    if (next.weight > best.weight) best = {path, next.weight};
    for (size_t at = 0; at < next.candidates.size(); ++at) next.candidates[at] &= graph[vertex][at];
    next.colour(graph, weights);
    steps -= (next.coloured.size() + 1) * (next.candidates.size() + 8);
    nodes.push_back(std::move(next));
  }
  best.is_proved = true;
  return best;
}

// For a dense graph without weights, whose vertices are coloured best from the highest degree down.
inline std::vector<int> large_clique(const BitMatrix& graph, int64_t steps) {
  int count = static_cast<int>(graph.rows());
  std::vector<int> order(count), rank(count), degree(count);
  for (int vertex = 0; vertex < count; ++vertex) degree[vertex] = bit_count(graph[vertex]);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int vertex) { return degree[vertex]; });
  for (int at = 0; at < count; ++at) rank[order[at]] = at;

  BitMatrix sorted(count, count);
  for (int at = 0; at < count; ++at)
    for_each_bit(graph[order[at]], [&](int other) { sorted.set(at, rank[other]); });
  Clique best = heaviest_clique(sorted, std::vector<int64_t>(count, 1), 0, steps);
  for (int& vertex : best.vertices) vertex = order[vertex];
  return best.vertices;
}
