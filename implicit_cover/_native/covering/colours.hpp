// A column's colour is a hash of its surroundings. Symmetric columns get the same one, and no
// colour depends on the order of rows or columns in the file.
#pragma once

#include <bit>

#include "matrix.hpp"
#include "random.hpp"

using Colours = std::vector<uint64_t>;

inline Colours colours_by_cost(const Matrix& matrix, uint64_t seed = 0) {
  Colours colours;
  for (Cost cost : matrix.costs) colours.push_back(mix(cost) + mix(mix(cost >> 64) + seed));
  return colours;
}

// Mixes into each column's colour the colours in its rows.
inline void recolour(const Matrix& matrix, Colours& colours) {
  auto seen_as = [](uint64_t colour, Literal entry) {
    return std::rotl(colour, 17 * is_zero(entry));
  };
  Colours sums(colours.size());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    uint64_t sum = 0;
    for (Literal entry : matrix.rows[row]) sum += seen_as(colours[column_of(entry)], entry);
    sum = mix(sum);
    for (Literal entry : matrix.rows[row]) sums[column_of(entry)] += seen_as(sum, entry);
  }
  for (size_t at = 0; at < sums.size(); ++at) colours[at] = mix(colours[at] + mix(sums[at]));
}

// Breaks ties among columns, and does so alike in parts of the table that are alike.
inline Colours tie_breakers(const Matrix& matrix, uint64_t seed) {
  constexpr int kRounds = 4;
  Colours colours = colours_by_cost(matrix, seed);
  for (int round = 0; round < kRounds; ++round) recolour(matrix, colours);
  return colours;
}
