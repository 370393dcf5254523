// A table together with its inequalities.
#pragma once

#include "matrix.hpp"

struct Term {
  int64_t weight;  // positive
  Literal literal;
};

// The weights of the true literals add up to at least `degree`. Their sum fits 62 bits.
struct Inequality {
  std::vector<Term> terms;
  int64_t degree;

  // All but one of its literals must be true.
  bool is_group() const {
    return degree == std::ssize(terms) - 1 &&
           std::ranges::all_of(terms, [](Term term) { return term.weight == 1; });
  }

  // Together they make an equation.
  bool is_opposite_of(const Inequality& other) const {
    std::vector<std::pair<Literal, int64_t>> own, negated;
    int64_t total = 0;
    for (auto [weight, literal] : terms) own.emplace_back(literal, weight), total += weight;
    for (auto [weight, literal] : other.terms) negated.emplace_back(opposite(literal), weight);
    std::ranges::sort(own), std::ranges::sort(negated);
    return own == negated && degree + other.degree == total;
  }
};

inline Inequality as_inequality(std::span<const Literal> row) {
  Inequality inequality{{}, 1};
  for (Literal entry : row) inequality.terms.push_back({1, entry});
  return inequality;
}

// Names a constraint for as long as a search lives. The rows come first, then the inequalities, and
// then the learned inequalities, in the order of learning. No number is used twice.
using ConstraintId = uint32_t;

struct Program {
  Matrix matrix;
  std::vector<Inequality> inequalities;
};
