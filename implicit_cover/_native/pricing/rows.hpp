// Rows as functions of a column's variables: where each has its 1s.
#pragma once

#include <map>
#include <set>

#include "family.hpp"

class Rows {
 public:
  struct Literal {
    int row, variable;
    bool value;
    int64_t entry = 1;  // What it adds to the row.
  };
  struct Function {
    int row, node;
  };

  explicit Rows(int variables) : tolls(variables), bdds_(variables) {}

  int variables() const { return bdds_.variables(); }
  int size() const { return size_; }
  // The price of such a row is a weight on one variable, so a longest path takes it in exactly.
  const std::vector<Literal>& literals() const { return literals_; }
  const std::vector<Function>& functions() const { return functions_; }
  const Node& node(int index) const { return bdds_.nodes[index]; }

  int add(const Diagram& bdd) {
    const Node& top = bdd.nodes[bdd.root];
    if (bdd.root > kTrue && top.low + top.high == kFalse + kTrue) {
      literals_.push_back({size_, top.variable, top.high == kTrue});
      return size_++;
    }
    int shift = bdds_.nodes.size() - 2;
    auto moved = [&](int node) { return node <= kTrue ? node : node + shift; };
    for (auto [variable, low, high] : std::span(bdd.nodes).subspan(2))
      bdds_.add(variable, moved(low), moved(high));
    functions_.push_back({size_, moved(bdd.root)});
    return size_++;
  }

  // A row whose entry is the sum of what the true variables add to it.
  int add_sum(const std::map<int, int64_t>& entries) {
    for (auto [variable, entry] : entries) literals_.push_back({size_, variable, true, entry});
    return size_++;
  }

  std::map<int, int64_t> met_by(const Column& column) const {
    std::vector<uint8_t> is_true(bdds_.variables());
    for (int variable : column) is_true.at(variable) = true;
    std::map<int, int64_t> rows;
    for (auto [row, variable, value, entry] : literals_) {
      if (is_true[variable] == value) rows[row] += entry;
    }
    for (auto [row, at] : functions_) {
      while (at > kTrue) at = is_true[node(at).variable] ? node(at).high : node(at).low;
      if (at == kTrue) rows[row] = 1;
    }
    return rows;
  }

  // Pricing passes over these columns, since the caller accounts for them itself.
  std::set<Column> set_aside;
  // What each true variable takes off a column's worth.
  std::vector<int64_t> tolls;

 private:
  Diagram bdds_;
  int size_ = 0;
  std::vector<Literal> literals_;
  std::vector<Function> functions_;
};
