// A colouring and a clique at once, in time that is about linear in the edges.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <numeric>
#include <queue>
#include <tuple>
#include <vector>

using Neighbours = std::vector<std::vector<int>>;  // Each list ascends, and there are no loops.
using Colouring = std::vector<int>;

// Brélaz's DSATUR: the vertex whose neighbours show the most colours takes the least free one.
inline Colouring colour_by_saturation(const Neighbours& graph) {
  Colouring colours(graph.size(), -1);
  std::vector<std::vector<int>> seen(graph.size());
  std::priority_queue<std::tuple<size_t, size_t, int>> waiting;
  for (size_t vertex = 0; vertex < graph.size(); ++vertex)
    waiting.emplace(0, graph[vertex].size(), vertex);
  while (!waiting.empty()) {
    int vertex = std::get<2>(waiting.top());
    waiting.pop();
    if (colours[vertex] >= 0) continue;
    int colour = 0;
    while (colour < std::ssize(seen[vertex]) && seen[vertex][colour] == colour) ++colour;
    colours[vertex] = colour;
    for (int other : graph[vertex]) {
      assert(colours[other] != colour);
      auto place = std::ranges::lower_bound(seen[other], colour);
      if (colours[other] >= 0 || (place != seen[other].end() && *place == colour)) continue;
      seen[other].insert(place, colour);
      waiting.emplace(seen[other].size(), graph[other].size(), other);
    }
  }
  return colours;
}

// Grows a clique from each vertex in turn, always by the common neighbour of the highest degree.
inline std::vector<int> greedy_clique(const Neighbours& graph, int64_t steps) {
  auto degree = [&](int vertex) { return graph[vertex].size(); };
  std::vector<int> starts(graph.size()), best;
  std::iota(starts.begin(), starts.end(), 0);
  std::ranges::stable_sort(starts, std::greater{}, degree);
  for (int start : starts) {
    if (steps < 0 || degree(start) < best.size()) break;
    std::vector<int> clique{start}, common = graph[start];
    while (!common.empty()) {
      const auto& beside =
          graph[clique.emplace_back(*std::ranges::max_element(common, {}, degree))];
      steps -= 8 * common.size();
      std::erase_if(common, [&](int other) { return !std::ranges::binary_search(beside, other); });
    }
    if (clique.size() > best.size()) best = std::move(clique);
  }
  return best;
}
