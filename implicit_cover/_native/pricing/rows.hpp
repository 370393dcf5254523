// Rows as functions of a column's variables: where each has its 1s.
#pragma once

#include <set>

#include "family.hpp"

class Rows {
 public:
  struct Literal {
    int row, variable;
    bool value;
  };
  struct Function {
    int row, node;
  };

  explicit Rows(int variables) : bdds_(variables) {}

  int variables() const { return bdds_.variables(); }
  int size() const { return literals_.size() + functions_.size(); }
  // The price of such a row is a weight on one variable, so a longest path takes it in exactly.
  const std::vector<Literal>& literals() const { return literals_; }
  const std::vector<Function>& functions() const { return functions_; }
  const Node& node(int index) const { return bdds_.nodes[index]; }

  int add(const Diagram& bdd) {
    const Node& top = bdd.nodes[bdd.root];
    if (bdd.root > kTrue && top.low + top.high == kFalse + kTrue) {
      literals_.push_back({size(), top.variable, top.high == kTrue});
      return size() - 1;
    }
    return add_function(bdd);
  }

  // A row with a 1 just where both of these have one.
  int add_both(int first, int second) {
    Diagram both(bdds_.variables());
    std::unordered_map<int64_t, int> known;
    both.root = conjoin(root_of(first), root_of(second), both, known);
    return add_function(both);
  }

  std::vector<int> met_by(const Column& column) const {
    std::vector<uint8_t> is_true(bdds_.variables());
    for (int variable : column) is_true.at(variable) = true;
    std::vector<int> rows;
    for (auto [row, variable, value] : literals_) {
      if (is_true[variable] == value) rows.push_back(row);
    }
    for (auto [row, at] : functions_) {
      while (at > kTrue) at = is_true[node(at).variable] ? node(at).high : node(at).low;
      if (at == kTrue) rows.push_back(row);
    }
    return rows;
  }

  // Pricing passes over these columns, since the caller accounts for them itself.
  std::set<Column> set_aside;

 private:
  int add_function(const Diagram& bdd) {
    int shift = bdds_.nodes.size() - 2;
    auto moved = [&](int node) { return node <= kTrue ? node : node + shift; };
    for (auto [variable, low, high] : std::span(bdd.nodes).subspan(2))
      bdds_.add(variable, moved(low), moved(high));
    functions_.push_back({size(), moved(bdd.root)});
    return size() - 1;
  }

  int root_of(int row) {
    for (auto [own, variable, value] : literals_) {
      if (own == row) return bdds_.add(variable, !value, value);
    }
    return std::ranges::find(functions_, row, &Function::row)->node;
  }

  int conjoin(int one, int other, Diagram& result, std::unordered_map<int64_t, int>& known) const {
    if (one == kFalse || other == kFalse || (one == kTrue && other == kTrue))
      return std::min(one, other);
    int64_t key = int64_t{one} << 32 | other;
    if (auto found = known.find(key); found != known.end()) return found->second;
    int variable = std::min(node(one).variable, node(other).variable);
    auto child = [&](int at, int Node::* side) {
      return node(at).variable == variable ? node(at).*side : at;
    };
    int low = conjoin(child(one, &Node::low), child(other, &Node::low), result, known);
    int high = conjoin(child(one, &Node::high), child(other, &Node::high), result, known);
    return known[key] = low == high ? low : result.add(variable, low, high);
  }

  Diagram bdds_;
  std::vector<Literal> literals_;
  std::vector<Function> functions_;
};
