// Two costly columns are partners if leaving out one forces the other. Of columns that are pairwise
// partners, a cover leaves out at most one, which a core-guided search would need many cores to
// learn.
#pragma once

#include <queue>

#include "../colours.hpp"
#include "cliques/greedy.hpp"
#include "solver.hpp"

// Columns that cannot be left out at all are fixed on the way.
inline Graph find_partners(const Matrix& matrix, Solver& solver, Meter& meter) {
  constexpr int64_t kFreeTicks = 30'000'000, kTicksPerEntry = 100;
  int64_t deadline = meter.ticks() + kFreeTicks + kTicksPerEntry * matrix.rows.items.size();
  Graph partners(matrix.columns());
  for (int column = 0; column < matrix.columns() && meter.ticks() < deadline; ++column) {
    meter.pause();
    if (matrix.costs[column] == 0 || !solver.propagate() || !solver.is_free(column)) continue;
    solver.decide(zero(column));
    bool holds = solver.propagate();
    meter.add(30 * solver.above(0).size());
    for (Literal literal : solver.above(0)) {
      int other = column_of(literal);
      if (!holds || is_zero(literal) || other >= matrix.columns() || matrix.costs[other] == 0)
        continue;
      partners[column].push_back(other);
      partners[other].push_back(column);
    }
    solver.undo_trial(0);
    if (!holds) solver.add_clause({one(column)});
  }
  sort_neighbours(partners);
  return partners;
}

// Each group takes its least cost from all its members, and those with cost left may join another.
struct Grouping {
  std::vector<Cost> left;
  std::vector<std::vector<int>> groups = {};
  Cost bound = 0;

  std::vector<int> with_cost_left(std::vector<int> columns) const {
    std::erase_if(columns, [&](int column) { return left[column] == 0; });
    return columns;
  }

  void add(std::vector<int> group) {
    Cost least = kInfinite;
    for (int member : group) least = std::min(least, left[member]);
    for (int member : group) left[member] -= least;
    bound += least * (group.size() - 1);
    groups.push_back(std::move(group));
  }
};

// In a sparse graph, columns with few partners must choose first, or they are left alone.
inline Grouping group_by_fewest_partners(const Graph& partners, const std::vector<int>& order,
                                         Grouping grouping, Meter& meter) {
  std::vector<int> rank(partners.size());
  for (int at = 0; int column : order) rank[column] = at++;
  CliqueGrower grower(partners, meter);
  for (int first : order) {
    meter.pause();
    if (grouping.left[first] == 0) continue;
    std::vector<int> candidates = grouping.with_cost_left(partners[first]), group{first};
    std::ranges::sort(candidates, {}, [&](int column) { return rank[column]; });
    grower.grow_in_order(group, std::move(candidates));
    if (group.size() > 1) grouping.add(std::move(group));
  }
  return grouping;
}

// Where the groups are the values of variables, they stand out by their size.
inline Grouping group_by_largest_clique(const Graph& partners, const std::vector<int>& order,
                                        Grouping grouping, Meter& meter) {
  constexpr int64_t kMostTicks = 100'000'000;
  int64_t deadline = meter.ticks() + kMostTicks;
  CliqueGrower grower(partners, meter);
  // Each column waits under the size that its group last had. Ties go by `order`.
  std::priority_queue<std::pair<size_t, int>> waiting;
  for (int at = 0; int column : order) waiting.emplace(partners[column].size() + 1, --at);
  while (!waiting.empty() && meter.ticks() < deadline) {
    meter.pause();
    int at = waiting.top().second, first = order[-1 - at];
    waiting.pop();
    if (grouping.left[first] == 0) continue;
    std::vector<int> group{first};
    grower.grow_by_degree(group, grouping.with_cost_left(partners[first]));
    if (group.size() == 1) continue;
    bool is_largest = waiting.empty() || group.size() >= waiting.top().first;
    waiting.emplace(group.size(), at);
    if (is_largest) grouping.add(std::move(group));
  }
  return group_by_fewest_partners(partners, order, std::move(grouping), meter);
}

// The groups that the table states need no search, however large they are.
inline Grouping group_as_stated(const Program& program) {
  Grouping grouping{program.matrix.costs};
  std::vector<std::vector<int>> stated;
  for (const Inequality& inequality : program.inequalities) {
    if (!inequality.is_group()) continue;
    stated.emplace_back();
    for (Term term : inequality.terms) {
      if (!is_zero(term.literal)) stated.back().push_back(column_of(term.literal));
    }
  }
  std::priority_queue<std::pair<size_t, int>> waiting;
  for (int at = 0; const auto& group : stated) waiting.emplace(group.size(), --at);
  while (!waiting.empty()) {
    auto [size, at] = waiting.top();
    waiting.pop();
    std::vector<int>& group = stated[-1 - at] = grouping.with_cost_left(stated[-1 - at]);
    if (group.size() < 2) continue;
    group.size() == size ? grouping.add(group) : waiting.emplace(group.size(), at);
  }
  return grouping;
}

// `order` has all columns, with neighbours near each other.
inline std::vector<std::vector<int>> exclusive_groups(const Program& program, Solver& solver,
                                                      std::vector<int> order, const Colours& ties,
                                                      bool may_mix_costs, Meter& meter) {
  const Matrix& matrix = program.matrix;
  Graph partners = find_partners(matrix, solver, meter);
  for (int column = 0; !may_mix_costs && column < matrix.columns(); ++column)
    std::erase_if(partners[column],
                  [&](int other) { return matrix.costs[other] != matrix.costs[column]; });
  std::erase_if(order, [&](int column) { return partners[column].empty(); });
  std::ranges::stable_sort(
      order, {}, [&](int column) { return std::pair(partners[column].size(), ties[column]); });
  Grouping ways[] = {group_by_fewest_partners(partners, order, {matrix.costs}, meter),
                     group_by_largest_clique(partners, order, {matrix.costs}, meter),
                     group_by_fewest_partners(partners, order, group_as_stated(program), meter)};
  return std::move(std::ranges::max_element(ways, {}, &Grouping::bound)->groups);
}
