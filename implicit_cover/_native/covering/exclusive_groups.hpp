// Two costly columns are partners if leaving out one forces the other. Of columns that are pairwise
// partners, a cover leaves out at most one, which a core-guided search would need many cores to
// learn.
#pragma once

#include <numeric>

#include "colours.hpp"
#include "trials.hpp"

inline std::vector<std::vector<int>> find_partners(SparseTable& table) {
  constexpr int64_t kFreeTicks = 100'000'000, kTicksPerEntry = 50;
  int64_t allowed = (kFreeTicks + kTicksPerEntry * table.entries()) / (table.columns() + 1) + 1;
  std::vector<std::vector<int>> partners(table.columns());
  Trials trials(table);
  for (int column = 0; column < table.columns(); ++column) {
    table.meter.pause();
    if (table.cost(column) == 0) continue;
    if (trials.broken_row(zero(column), table.meter.ticks() + allowed) >= 0) continue;
    for (Literal literal : trials.implied()) {
      if (is_zero(literal) || table.cost(column_of(literal)) == 0) continue;
      partners[column].push_back(column_of(literal));
      partners[column_of(literal)].push_back(column);
    }
  }
  for (std::vector<int>& own : partners) {
    std::ranges::sort(own);
    own.erase(std::ranges::unique(own).begin(), own.end());
  }
  return partners;
}

// Each group takes its least cost from all its members, and those with cost left may join another.
// Columns with few partners come first.
inline std::vector<std::vector<int>> exclusive_groups(SparseTable& table, std::vector<int> firsts,
                                                      const Colours& ties) {
  std::vector<std::vector<int>> partners = find_partners(table), groups;
  std::vector<int> rank(table.columns());
  std::ranges::stable_sort(
      firsts, {}, [&](int column) { return std::pair(partners[column].size(), ties[column]); });
  std::vector<Cost> left(table.columns());
  for (int at = 0; int column : firsts) rank[column] = at++, left[column] = table.cost(column);

  for (int first : firsts) {
    if (left[first] == 0) continue;
    std::vector<int> candidates = partners[first], group{first};
    std::ranges::sort(candidates, {}, [&](int column) { return rank[column]; });
    Cost least = left[first];
    for (int other : candidates) {
      auto is_partner = [&](int member) {
        return std::ranges::binary_search(partners[other], member);
      };
      if (left[other] == 0 || !std::ranges::all_of(group, is_partner)) continue;
      group.push_back(other);
      least = std::min(least, left[other]);
    }
    table.meter.add(20 * candidates.size() * group.size());
    table.meter.pause();
    if (group.size() == 1) continue;
    for (int member : group) left[member] -= least;
    groups.push_back(std::move(group));
  }
  return groups;
}
