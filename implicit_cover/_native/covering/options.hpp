// The compiled engines' view of base/options.py, which says what each option means.
#pragma once

#include <cstdint>

enum class Dominance { kNone, kAlpha, kBeta };
enum class BoundKind { kNone, kIndependent, kStatic, kLp };

struct Options {
  uint64_t seed;

  Dominance dominance;
  bool row_dominance, consensus, mutual_dominance, trial, gimpel;

  bool partition, limit_bound, left_bound, symmetry, lagrangian;

  BoundKind bound;
  bool backjump, shorten_path, shorten_bound, compact_blocking;
  int static_sets;
  bool static_by_expected_cost, adaptive, restarts, restart_on_cover;
};
