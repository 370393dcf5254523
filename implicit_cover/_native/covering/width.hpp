// A table whose columns can be swept with few of them pending at a time has a small BDD.
#pragma once

#include <numeric>

#include "matrix.hpp"

// The most columns that are passed but still share a row with one to come, in a breadth-first
// sweep from a far end of the table.
inline int sweep_width(const Matrix& matrix) {
  Lists occurrences = matrix.rows.transposed(2 * matrix.columns());
  std::vector<int> order(matrix.columns()), position;
  std::iota(order.begin(), order.end(), 0);
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<int> starts = std::move(order);
    std::vector<uint8_t> row_seen(matrix.rows.size());
    order.clear();
    position.assign(matrix.columns(), -1);
    auto visit = [&](int column) {
      if (position[column] < 0) position[column] = order.size(), order.push_back(column);
    };
    for (size_t next = 0; !starts.empty(); starts.pop_back()) {
      for (visit(starts.back()); next < order.size(); ++next) {
        for (Literal literal : {one(order[next]), zero(order[next])}) {
          for (int row : occurrences[literal]) {
            if (row_seen[row]) continue;
            row_seen[row] = true;
            for (Literal entry : matrix.rows[row]) visit(column_of(entry));
          }
        }
      }
    }
  }
  std::vector<int> needed_until(order.size()), endings(order.size());
  std::iota(needed_until.begin(), needed_until.end(), 0);
  for (int row = 0; row < matrix.rows.size(); ++row) {
    int last = 0;
    for (Literal entry : matrix.rows[row]) last = std::max(last, position[column_of(entry)]);
    for (Literal entry : matrix.rows[row]) {
      int& until = needed_until[position[column_of(entry)]];
      until = std::max(until, last);
    }
  }
  for (int until : needed_until) ++endings[until];
  int pending = 0, width = 0;
  for (int ending : endings) width = std::max(width, pending += 1 - ending);
  return width;
}
