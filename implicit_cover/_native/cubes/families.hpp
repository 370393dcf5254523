// Families of cubes as ZDDs (Minato). A cube is the set of its literals, so the larger cube is the
// subset: a column covers a row if all its literals are among the row's.
#pragma once

#include <map>
#include <unordered_map>

#include "store.hpp"

// The level of a literal in a ZDD, from that of its variable in a BDD.
inline Level literal_level(Level variable, bool value) { return 2 * variable + value; }

inline Node unite(Store& store, Node a, Node b) {
  if (a > b) std::swap(a, b);
  if (a == kZero || a == b) return b;
  return store.cached(Operation::kUnite, a, b, [&] {
    const Level top = store.top(a, b);
    const auto [a0, a1] = store.parts(a, top);
    const auto [b0, b1] = store.parts(b, top);
    return store.family(top, unite(store, a0, b0), unite(store, a1, b1));
  });
}

inline Node subtract(Store& store, Node a, Node b) {
  if (a == kZero) return kZero;
  while (store.level(b) < store.level(a)) b = store.branches(b).low;
  if (a == b) return kZero;
  if (b == kZero) return a;
  return store.cached(Operation::kSubtract, a, b, [&] {
    const Level top = store.level(a);
    const auto [a0, a1] = store.branches(a);
    const auto [b0, b1] = store.parts(b, top);
    return store.family(top, subtract(store, a0, b0), subtract(store, a1, b1));
  });
}

// The sets of `a` that hold no set of `b`.
inline Node not_supersets(Store& store, Node a, Node b) {
  if (a == kZero) return kZero;
  while (store.level(b) < store.level(a)) b = store.branches(b).low;
  if (a == b || b == kOne) return kZero;
  if (b == kZero) return a;
  return store.cached(Operation::kNotSupersets, a, b, [&] {
    const Level top = store.level(a);
    const auto [a0, a1] = store.branches(a);
    const auto [b0, b1] = store.parts(b, top);
    const Node with = not_supersets(store, not_supersets(store, a1, b0), b1);
    return store.family(top, not_supersets(store, a0, b0), with);
  });
}

// The sets of `a` that some set of `b` holds.
inline Node subsets(Store& store, Node a, Node b) {
  if (b == kZero) return kZero;
  while (store.level(a) < store.level(b)) a = store.branches(a).low;
  if (a <= kOne || a == b) return a;
  return store.cached(Operation::kSubsets, a, b, [&] {
    const Level top = store.level(b);
    const auto [a0, a1] = store.parts(a, top);
    const auto [b0, b1] = store.branches(b);
    const Node without = a0 <= kOne ? a0 : subsets(store, a0, unite(store, b0, b1));
    return store.family(top, without, subsets(store, a1, b1));
  });
}

// The sets that hold no other.
inline Node minimal(Store& store, Node a) {
  if (a <= kOne) return a;
  return store.cached(Operation::kMinimal, a, kZero, [&] {
    const auto [a0, a1] = store.branches(a);
    const Node without = minimal(store, a0);
    return store.family(store.level(a), without, not_supersets(store, minimal(store, a1), without));
  });
}

// The sets of `a` by how many of the `counted` literals they have.
inline std::map<uint32_t, Node> by_size(Store& store, Node a, const std::vector<bool>& counted) {
  std::unordered_map<Node, std::map<uint32_t, Node>> layers{{kZero, {}}, {kOne, {{0, kOne}}}};
  for (Node node : store.descendants(a)) {
    const Level top = store.level(node);
    const auto [without, with] = store.branches(node);
    auto own = layers[without];
    for (const auto& [size, sets] : layers[with]) {
      Node& layer = own[size + counted[top]];
      layer = store.family(top, layer, sets);
    }
    layers[node] = std::move(own);
  }
  return layers[a];
}
