// An undirected graph on the vertices 0, 1, ..., as lists of neighbours.
#pragma once

#include <algorithm>
#include <vector>

using Graph = std::vector<std::vector<int>>;  // Each list ascends, and there are no loops.

inline void sort_neighbours(Graph& graph) {
  for (std::vector<int>& own : graph) {
    std::ranges::sort(own);
    own.erase(std::ranges::unique(own).begin(), own.end());
  }
}
