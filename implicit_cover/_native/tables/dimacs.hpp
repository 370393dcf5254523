// The body of a CNF or WCNF file, which may hold tens of millions of numbers.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

struct Dimacs {
  static constexpr int64_t kHard = -1;
  // A negative or decimal weight is stored as this minus its position in the text, so that the
  // caller can read it exactly.
  static constexpr int64_t kWordAt = -2;

  // Clauses without tautologies or repeated literals, over positions in `variables` from 1.
  std::vector<int64_t> starts{0};
  std::vector<int32_t> literals;
  std::vector<int64_t> weights;    // one for each clause of a weighted file
  std::vector<int32_t> variables;  // the numbers that occur, ascending
  int64_t clause_count = 0;        // tautologies included
};

struct DimacsError {
  size_t position;
  std::string cause;  // "{}" stands for the word at `position`
};

// A weight of `top` or more marks a hard clause.
Dimacs scan_dimacs(std::string_view text, size_t first_byte, bool weighted, uint64_t top);
