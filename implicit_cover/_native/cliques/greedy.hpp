// Large cliques of a sparse graph, found greedily.
#pragma once

#include <numeric>

#include "graph.hpp"
#include "meter.hpp"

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

inline std::vector<int> highest_degree_first(const Graph& graph, std::vector<int> vertices) {
  std::ranges::stable_sort(vertices, std::greater{}, [&](int at) { return graph[at].size(); });
  return vertices;
}

inline std::vector<int> vertices_of(const Graph& graph) {
  std::vector<int> vertices(graph.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  return vertices;
}

// Grows a clique from each vertex in turn until the ticks run out, and returns the largest.
inline std::vector<int> greedy_clique(const Graph& graph, int64_t ticks) {
  Meter meter;
  CliqueGrower grower(graph, meter);
  std::vector<int> best;
  for (int start : highest_degree_first(graph, vertices_of(graph))) {
    if (meter.ticks() > ticks || graph[start].size() < best.size()) break;
    std::vector<int> clique{start};
    grower.grow_in_order(clique, highest_degree_first(graph, graph[start]));
    meter.add(20 * graph[start].size());
    if (clique.size() > best.size()) best = std::move(clique);
  }
  return best;
}

// All vertices, as one greedy clique after another.
inline std::vector<int> order_by_cliques(const Graph& graph) {
  Meter meter;
  CliqueGrower grower(graph, meter);
  std::vector<int> order, left = highest_degree_first(graph, vertices_of(graph));
  std::vector<bool> is_placed(graph.size());
  while (!left.empty()) {
    grower.grow_in_order(order, left);
    for (int vertex : order) is_placed[vertex] = true;
    std::erase_if(left, [&](int vertex) { return is_placed[vertex]; });
  }
  return order;
}
