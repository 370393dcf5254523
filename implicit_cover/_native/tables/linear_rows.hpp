// Rows `low <= weights · columns <= high` over 0/1 columns, as clauses and inequalities.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

// All numbers are in units of `1 / scale`, and so small that no sum over a row overflows.
struct LinearRows {
  static constexpr int64_t kNoLimit = std::numeric_limits<int64_t>::min();

  std::span<const int64_t> starts;
  std::span<const int32_t> columns;  // positions in `literal_of`
  std::span<const int32_t> weights;  // positions in `numbers`
  std::span<const int64_t> lows, highs, numbers;
  std::span<const int32_t> literal_of;
  int64_t scale;
};

// Each says that the weights of the true literals reach the bound. All are positive.
struct Inequalities {
  std::vector<int64_t> starts{0}, weights, bounds;
  std::vector<int32_t> literals, origins;
};

struct NormalRows {
  std::vector<int64_t> clause_ends;
  std::vector<int32_t> clause_literals;
  std::vector<int32_t> clause_origins;  // the row that each clause comes from
  Inequalities inequalities;
};

// Gives just what `TableBuilder.add_at_least` would for each limit of each row.
NormalRows normalize(const LinearRows& rows);
