// A set of columns as a zero-suppressed diagram, in which a column is the list of its true
// variables.
//
// Columns are mostly sparse, and a BDD spends most of its nodes on saying that the other variables
// are false. Here those nodes are gone, so a longest path takes a fraction of the time.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

using Column = std::vector<int>;  // ascending

inline constexpr int kFalse = 0, kTrue = 1;

struct Node {
  int variable, low, high;
};

// Both terminals come first, with the number of variables as their own. Children precede parents.
struct Diagram {
  explicit Diagram(int variables) : nodes(2, {variables, kFalse, kFalse}) {}

  int variables() const { return nodes[kFalse].variable; }
  int add(int variable, int low, int high) {
    assert(variable < nodes[low].variable && variable < nodes[high].variable);
    nodes.push_back({variable, low, high});
    return nodes.size() - 1;
  }

  std::vector<Node> nodes;
  int root = kFalse;
};

// A variable that a path skips is false.
struct Family : Diagram {
  using Diagram::Diagram;

  int add_unless_suppressed(int variable, int low, int high) {
    return high == kFalse ? low : add(variable, low, high);
  }
};

// In a BDD, a variable that a path skips is free, so it needs a node here.
inline Family family_of(const Diagram& bdd) {
  Family family(bdd.variables());
  std::vector<int> image{kFalse, kTrue};
  std::unordered_map<int, std::vector<int>> with_free_variables;
  auto entered_at = [&](int variable, int node) {
    size_t skipped = bdd.nodes[node].variable - variable;
    if (skipped == 0 || node == kFalse) return image[node];
    std::vector<int>& chain = with_free_variables[node];
    while (chain.size() < skipped) {
      int below = chain.empty() ? image[node] : chain.back();
      chain.push_back(family.add(bdd.nodes[node].variable - 1 - chain.size(), below, below));
    }
    return chain[skipped - 1];
  };
  for (auto [variable, low, high] : std::span(bdd.nodes).subspan(2)) {
    int without = entered_at(variable + 1, low), with = entered_at(variable + 1, high);
    image.push_back(family.add_unless_suppressed(variable, without, with));
  }
  family.root = entered_at(0, bdd.root);
  return family;
}
