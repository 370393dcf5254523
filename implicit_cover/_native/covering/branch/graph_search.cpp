// Tells whether a table is a graph, orders its vertices, and picks the width of the bit masks.
#include "graph_search.hpp"

#include <numeric>

namespace {

constexpr int kMostVertices = 2048;

// Takes away a vertex with the most neighbours, again and again, and puts it last.
std::vector<int> by_degree(const Graph& graph) {
  std::vector<int> order(graph.size());
  std::vector<std::pair<int, int>> degrees(graph.size());  // Ties go by the neighbours' degrees.
  std::iota(order.begin(), order.end(), 0);
  for (int vertex : order) {
    for (int other : graph[vertex])
      ++degrees[vertex].first, degrees[vertex].second += graph[other].size();
  }
  for (auto end = order.end(); end != order.begin(); --end) {
    std::iter_swap(end - 1, std::ranges::max_element(order.begin(), end, {},
                                                     [&](int at) { return degrees[at]; }));
    for (int other : graph[end[-1]]) --degrees[other].first;
  }
  return order;
}

}  // namespace

bool is_small_graph(const Matrix& matrix) {
  Cost total = 0;
  for (Cost cost : matrix.costs) total += cost;
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (matrix.rows[row].size() != 2 || std::ranges::any_of(matrix.rows[row], is_zero))
      return false;
  }
  return matrix.columns() <= kMostVertices && total < INT64_MAX / 2 &&
         std::ranges::count(matrix.costs, 0) == 0;
}

int64_t search_graph(const Matrix& matrix, Goal& goal, Meter& meter, Allowance allowance) {
  Graph graph(matrix.columns());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    int first = column_of(matrix.rows[row][0]), second = column_of(matrix.rows[row][1]);
    graph[first].push_back(second), graph[second].push_back(first);
  }
  sort_neighbours(graph);
  std::vector<int> order = by_degree(graph);
  auto search = [&]<int kWords>() {
    return GraphSearch<kWords>(graph, matrix.costs, order, goal, meter, allowance).run();
  };
  if (graph.size() <= 256) return search.operator()<4>();
  if (graph.size() <= 512) return search.operator()<8>();
  if (graph.size() <= 1024) return search.operator()<16>();
  return search.operator()<kMostVertices / 64>();
}
