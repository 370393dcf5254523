// A table read as a cost network. A row of 1s is a variable, whose values are its columns. A row of
// their 0s forbids a tuple of values, or puts the cost of its slack on it. All other rows are left
// out, so each cover gives an assignment that costs no more than it does.
#pragma once

#include <map>
#include <optional>

#include "../matrix.hpp"

struct Network {
  struct Factor {
    std::vector<int> scope;
    std::vector<int64_t> costs;  // of each tuple, with the last variable running fastest
  };

  Lists values;  // The columns of each variable.
  std::vector<Factor> factors;
  int64_t forbidden = 1;  // more than all costs together
};

// Nothing, unless most rows fit, and the factors are dense enough to be kept as arrays.
inline std::optional<Network> as_network(const Matrix& matrix) {
  constexpr Cost kLargestTotal = Cost{1} << 40;
  constexpr double kCellsPerEntry = 8, kLeastFitting = 0.8;
  Network network;
  for (Cost cost : matrix.costs) {
    if (cost >= kLargestTotal - network.forbidden) return {};
    network.forbidden += cost;
  }
  std::vector<int> entries(matrix.columns()), variables(matrix.columns(), -1), places = entries;
  for (Literal entry : matrix.rows.items) ++entries[column_of(entry)];
  auto is_slack = [&](Literal at) { return !is_zero(at) && entries[column_of(at)] == 1; };
  auto is_new = [&](Literal at) { return !is_zero(at) && variables[column_of(at)] < 0; };
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (matrix.rows[row].empty() || !std::ranges::all_of(matrix.rows[row], is_new)) continue;
    for (int place = 0; Literal entry : matrix.rows[row]) {
      variables[column_of(entry)] = network.values.size(), places[column_of(entry)] = place++;
      network.values.items.push_back(column_of(entry));
    }
    network.values.end_list();
  }

  std::map<std::vector<int>, std::vector<int64_t>> factors;
  std::vector<std::pair<int, int>> tuple;
  std::vector<int> scope;
  double cells_left = kCellsPerEntry * matrix.rows.items.size(), fitting = network.values.size();
  for (int row = 0; row < matrix.rows.size(); ++row) {
    int64_t cost = network.forbidden;
    bool fits = true;
    tuple.clear(), scope.clear();
    for (Literal entry : matrix.rows[row]) {
      int column = column_of(entry);
      if (variables[column] >= 0 && is_zero(entry)) {
        tuple.emplace_back(variables[column], places[column]);
      } else {
        fits = fits && variables[column] < 0 && is_slack(entry);
        cost = std::min<int64_t>(cost, matrix.costs[column]);
      }
    }
    if (!fits || tuple.empty()) continue;
    ++fitting;
    std::ranges::sort(tuple);
    double cells = 1;
    for (auto [variable, place] : tuple)
      scope.push_back(variable), cells *= network.values[variable].size();
    // No assignment has two values of one variable.
    if (std::ranges::adjacent_find(scope) != scope.end()) continue;
    std::vector<int64_t>& costs = factors[scope];
    if (costs.empty() && (cells_left -= cells) < 0) return {};
    costs.resize(cells);
    size_t cell = 0;
    for (auto [variable, place] : tuple) cell = cell * network.values[variable].size() + place;
    costs[cell] = std::min(costs[cell] + cost, network.forbidden);
  }
  if (factors.empty() || fitting < kLeastFitting * matrix.rows.size()) return {};
  for (auto& [own, costs] : factors) network.factors.push_back({own, std::move(costs)});
  return network;
}
