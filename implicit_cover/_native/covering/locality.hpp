// Which columns lie near which, whatever the order in the file.
#pragma once

#include <numeric>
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

// The most columns that are passed but still share a row with one to come, in a breadth-first
// sweep from a far end of the table. A narrow table has a small BDD.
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
