// The checker's one hot loop. It shares no code with the engines, so their faults cannot hide.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

// Columns beyond the end of `cover` satisfy no row.
inline std::vector<int64_t> unsatisfied_rows(std::span<const int64_t> starts,
                                             std::span<const int32_t> literals,
                                             std::span<const uint8_t> cover) {
  std::vector<int64_t> rows;
  for (size_t row = 0; row + 1 < starts.size(); ++row) {
    bool satisfied = false;
    for (int64_t at = starts[row]; at < starts[row + 1] && !satisfied; ++at) {
      size_t column = std::abs(literals[at]) - 1;
      satisfied = column < cover.size() && (cover[column] != 0) == (literals[at] > 0);
    }
    if (!satisfied) rows.push_back(row);
  }
  return rows;
}
