// Rows that are not linked through any column can be covered apart (Villa, Theorem 4.1).
#pragma once

#include "sparse_table.hpp"

// The live rows of each block. Blocks with fewer entries come first.
inline std::vector<std::vector<int>> find_blocks(const SparseTable& table) {
  std::vector<std::pair<int64_t, std::vector<int>>> sized;
  std::vector<uint8_t> row_seen(table.rows()), column_seen(table.columns());
  size_t unseen = table.live_rows();
  for (int first = 0; unseen > 0; ++first) {
    if (!table.is_live(first) || row_seen[first]) continue;
    auto& [entries, rows] = sized.emplace_back(0, std::vector{first});
    row_seen[first] = true;
    for (size_t next = 0; next < rows.size() && rows.size() < unseen; ++next) {
      for (Literal entry : table.row(rows[next])) {
        int column = column_of(entry);
        if (!table.is_free(column) || column_seen[column]) continue;
        column_seen[column] = true;
        for (Literal literal : {one(column), zero(column)}) {
          table.meter.add(5 + 2 * table.rows_with(literal).size());
          for (int row : table.rows_with(literal)) {
            if (table.is_live(row) && !row_seen[row]) row_seen[row] = true, rows.push_back(row);
          }
        }
      }
    }
    for (int row : rows) entries += table.size(row);
    unseen -= rows.size();
  }
  std::ranges::stable_sort(sized, {}, [](const auto& block) { return block.first; });
  std::vector<std::vector<int>> blocks;
  for (auto& [entries, rows] : sized) blocks.push_back(std::move(rows));
  return blocks;
}
