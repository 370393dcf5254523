// Runs all rules to the cyclic core, and remembers how to lift a cover of the core back.
#pragma once

#include "rules/rules.hpp"

struct Reduction {
  Extract core;  // rows that Gimpel's step made are numbered after the original ones
  Cost offset = 0;
  bool infeasible = false;
  std::vector<Removal> removals;  // in the original numbering
  std::vector<GimpelStep> gimpel_steps;
  int original_columns = 0;

  // The lifted cover costs exactly `offset` more.
  std::vector<uint8_t> lift(std::span<const uint8_t> core_cover) const;
};

Reduction reduce(Matrix matrix, const Options& options, Meter& meter);
