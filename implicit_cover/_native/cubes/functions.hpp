// Boolean functions as BDDs, and the families of cubes that they give rise to.
#pragma once

#include "families.hpp"

template <class Apply>
Node on_cofactors(Store& store, Operation operation, Node f, Node g, Apply apply) {
  return store.cached(operation, f, g, [&] {
    const Level top = store.top(f, g);
    const auto [f0, f1] = store.cofactors(f, top);
    const auto [g0, g1] = store.cofactors(g, top);
    return store.function(top, apply(store, f0, g0), apply(store, f1, g1));
  });
}

inline Node both(Store& store, Node f, Node g) {
  if (f > g) std::swap(f, g);
  if (f == kZero) return kZero;
  if (f == kOne || f == g) return g;
  return on_cofactors(store, Operation::kBoth, f, g, both);
}

inline Node either(Store& store, Node f, Node g) {
  if (f > g) std::swap(f, g);
  if (f == kOne) return kOne;
  if (f == kZero || f == g) return g;
  return on_cofactors(store, Operation::kEither, f, g, either);
}

inline Node only_first(Store& store, Node f, Node g) {
  if (f == kZero || g == kOne || f == g) return kZero;
  if (g == kZero) return f;
  return on_cofactors(store, Operation::kOnlyFirst, f, g, only_first);
}

// The points that those of `f` become when any variables of the product `raised` are set to 1.
inline Node upward(Store& store, Node f, Node raised) {
  if (f <= kOne) return f;
  while (store.level(raised) < store.level(f)) raised = store.branches(raised).high;
  if (raised == kOne) return f;
  return store.cached(Operation::kUpward, f, raised, [&] {
    const auto [f0, f1] = store.branches(f);
    const Node low = upward(store, f0, raised), high = upward(store, f1, raised);
    const bool is_raised = store.level(raised) == store.level(f);
    return store.function(store.level(f), low, is_raised ? either(store, low, high) : high);
  });
}

// The cubes of `neither`, and those of `low` and `high` with that literal of the variable added.
inline Node cubes_on(Store& store, Level variable, Node neither, Node low, Node high) {
  const Node rest = store.family(literal_level(variable, true), neither, high);
  return store.family(literal_level(variable, false), rest, low);
}

// The function that a family of cubes adds up to.
inline Node sum_of(Store& store, Node cubes) {
  if (cubes <= kOne) return cubes;
  return store.cached(Operation::kSum, cubes, kZero, [&] {
    const Level top = store.level(cubes);
    const auto [without, with] = store.branches(cubes);
    const Node rest = sum_of(store, with);
    const Node term =
        top % 2 ? store.function(top / 2, kZero, rest) : store.function(top / 2, rest, kZero);
    return either(store, sum_of(store, without), term);
  });
}

// The points of `f`, over the variables from level `from` up to `end`.
inline Node minterms(Store& store, Node f, Level from, Level end) {
  if (f == kZero || from == end) return f;
  return store.cached(Operation::kMinterms, f, from, [&] {
    const auto [f0, f1] = store.cofactors(f, from);
    const Node low = minterms(store, f0, from + 1, end);
    return cubes_on(store, from, kZero, low, minterms(store, f1, from + 1, end));
  });
}

// A prime without the top variable is a prime of both cofactors' product. One with a literal of it
// is a prime of that cofactor that needs the literal (Coudert and Madre).
inline Node primes(Store& store, Node f) {
  if (f <= kOne) return f;
  return store.cached(Operation::kPrimes, f, kZero, [&] {
    const auto [f0, f1] = store.branches(f);
    const Node neither = primes(store, both(store, f0, f1));
    const Node low = subtract(store, primes(store, f0), neither);
    const Node high = subtract(store, primes(store, f1), neither);
    return cubes_on(store, store.level(f), neither, low, high);
  });
}

// An irredundant sum of primes of `upper` that holds `lower` (Minato and Morreale).
inline Node irredundant(Store& store, Node lower, Node upper) {
  if (lower == kZero) return kZero;
  if (upper == kOne) return kOne;
  return store.cached(Operation::kIrredundant, lower, upper, [&] {
    const Level top = store.top(lower, upper);
    const auto [lower0, lower1] = store.cofactors(lower, top);
    const auto [upper0, upper1] = store.cofactors(upper, top);
    const Node low = irredundant(store, only_first(store, lower0, upper1), upper0);
    const Node high = irredundant(store, only_first(store, lower1, upper0), upper1);
    const Node left0 = only_first(store, lower0, sum_of(store, low));
    const Node left = either(store, left0, only_first(store, lower1, sum_of(store, high)));
    return cubes_on(store, top, irredundant(store, left, both(store, upper0, upper1)), low, high);
  });
}
