// A first colouring, in time that is about linear in the edges.
#pragma once

#include <cassert>
#include <queue>
#include <tuple>

#include "graph.hpp"

using Colouring = std::vector<int>;

// Brélaz's DSATUR: the vertex whose neighbours show the most colours takes the least free one.
inline Colouring colour_by_saturation(const Graph& graph) {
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
