// Which columns lie near which, whatever the order in the file.
#pragma once

#include <utility>

#include "colours.hpp"

// Each column soon after one that it shares a row with, and the shortest rows followed first.
inline std::vector<int> depth_first_order(const Matrix& matrix, const Colours& ties) {
  Lists occurrences = matrix.rows.transposed(2 * matrix.columns());
  std::vector<uint8_t> column_seen(matrix.columns()), row_seen(matrix.rows.size());
  struct Step {
    size_t row_size;
    uint64_t tie;
    int column;
    auto operator<=>(const Step&) const = default;
  };
  std::vector<Step> stack;
  for (int column = 0; column < matrix.columns(); ++column)
    stack.push_back({0, ties[column], column});
  std::ranges::sort(stack, std::greater());
  std::vector<int> order;
  while (!stack.empty()) {
    int column = stack.back().column;
    stack.pop_back();
    if (std::exchange(column_seen[column], true)) continue;
    order.push_back(column);
    size_t older = stack.size();
    for (Literal literal : {one(column), zero(column)}) {
      for (int row : occurrences[literal]) {
        if (std::exchange(row_seen[row], true)) continue;
        for (Literal entry : matrix.rows[row]) {
          if (int next = column_of(entry); !column_seen[next])
            stack.push_back({matrix.rows[row].size(), ties[next], next});
        }
      }
    }
    std::sort(stack.begin() + older, stack.end(), std::greater());
  }
  return order;
}
