// If a permutation of the columns maps the table onto itself, a cover with any column of an orbit
// has an equally cheap image with the first. So either that column is chosen or the whole orbit is
// left out (Villa, section 4.7).
//
// The search needs the orbits of each node's own table, thousands of times a second, but not all
// of them: missing a symmetry only costs time. Permutations are guessed by colour refinement with
// hashes, and each is then verified row by row.
#pragma once

#include "../sparse_table.hpp"

struct Orbit {
  // The given column is first, unless another orbit promised to be larger.
  std::vector<int> columns;
  bool table_may_be_symmetric;
};

Orbit find_orbit(const SparseTable& table, int column, int64_t deadline);

struct Symmetries {
  Lists orbits;  // Each under symmetries that fix the first column of all earlier ones.
  Lists moves;   // For each symmetry found, the columns that it moves, each followed by its image.
};

Symmetries find_symmetries(Matrix matrix, int64_t deadline, Meter& meter);
