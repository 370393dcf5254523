// When at most two more columns are affordable, trying the pairs beats any bound: with each
// column's rows as a bit mask, a pair costs a few instructions.
#pragma once

#include <bit>

#include "../sparse_table.hpp"

// For a table with no 0s. The cheapest cover of the live rows by one or two columns, if that costs
// less than `upper`.
inline std::vector<int> cheapest_pair(const SparseTable& table, Cost upper) {
  std::vector<int> rows;
  for (int row = 0; row < table.rows(); ++row) {
    if (table.is_live(row)) rows.push_back(row);
  }
  std::ranges::stable_sort(rows, {}, [&](int row) { return table.size(row); });
  size_t words = rows.size() / 64 + 1;
  std::vector<uint64_t> all(words);
  for (size_t at = 0; at < rows.size(); ++at) all[at / 64] |= uint64_t{1} << at % 64;
  std::vector<uint64_t> missed(words * table.columns());
  for (size_t at = 0; at < missed.size(); ++at) missed[at] = all[at % words];
  for (size_t at = 0; at < rows.size(); ++at) {
    for (Literal entry : table.row(rows[at]))
      missed[column_of(entry) * words + at / 64] ^= uint64_t{1} << at % 64;
  }
  table.meter.add(2 * table.entries() + missed.size());

  std::vector<int> best;
  auto consider = [&](Cost cost, std::vector<int> columns) {
    if (cost < upper) upper = cost, best = std::move(columns);
  };
  for (Literal entry : table.row(rows[0])) {
    int first = column_of(entry);
    if (!table.is_free(first)) continue;
    std::span<const uint64_t> open(&missed[first * words], words);
    size_t word = std::ranges::find_if(open, std::identity()) - open.begin();
    if (word == words) {
      consider(table.cost(first), {first});
      continue;
    }
    auto partners = table.row(rows[64 * word + std::countr_zero(open[word])]);
    table.meter.add(2 * partners.size());
    for (Literal partner : partners) {
      int second = column_of(partner);
      size_t at = word;
      while (at < words && !(open[at] & missed[second * words + at])) ++at;
      if (at == words && table.is_free(second))
        consider(table.cost(first) + table.cost(second), {first, second});
    }
  }
  return best;
}
