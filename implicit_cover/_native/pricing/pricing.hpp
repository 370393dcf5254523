// Finds the columns of a family that are worth most: Lmax with weights.
//
// A column is worth the prices of the rows that it meets. The rows that are one variable give each
// node of the family the longest path below it. A depth-first search tracks the other rows, and
// hopes for each until it is decided. Without such rows the search walks straight to the best.
#pragma once

#include <functional>
#include <limits>

#include "rows.hpp"

using Worth = int64_t;
inline constexpr Worth kUnreachable = std::numeric_limits<Worth>::min() / 2;

class Pricing {
 public:
  // The tolls, and the prices times their entries, add up to less than 2^60 in size.
  Pricing(const Family& family, const Rows& rows, std::span<const Worth> prices)
      : family_(family), rows_(rows), prices_(prices), weights_(family.variables()) {
    assert(std::ssize(prices) == rows.size());
    std::ranges::transform(rows.tolls, weights_.begin(), std::negate());
    for (auto [row, variable, value, entry] : rows.literals()) {
      weights_[variable] += value ? prices[row] * entry : -prices[row];
      if (!value) constant_ += prices[row];
    }
    below_.resize(family.nodes.size());
    below_[kFalse] = kUnreachable;
    for (size_t at = 2; at < below_.size(); ++at) {
      auto [variable, low, high] = family.nodes[at];
      assert(high != kFalse);
      below_[at] = std::max(below_[low], below_[high] + weights_[variable]);
    }
  }

  // Calls `take(column, worth)` for columns worth `least` or more, which it may raise. It ends when
  // `take` returns false or the steps run out. Returns the most that a column not reached may be
  // worth, and counts the steps down.
  Worth visit(Worth& least, int64_t& steps, auto take) {
    open_.clear();
    for (Rows::Function function : rows_.functions()) {
      if (prices_[function.row] != 0) open_.push_back(function);
    }
    std::vector<Branch> stack;
    Column column;
    push(stack, {family_.root, -1, 0, 0, open_.size(), constant_, 0}, least);
    while (!stack.empty() && steps > 0) {
      Branch branch = stack.back();
      stack.pop_back();
      steps -= 1 + (branch.open_end - branch.open_begin) / 4;
      if (branch.ceiling < least) continue;
      column.resize(branch.length);
      if (branch.taken >= 0) column.push_back(branch.taken);
      open_.resize(branch.open_end);
      if (branch.node == kTrue) {
        if (!rows_.set_aside.contains(column) && !take(column, branch.worth)) break;
        continue;
      }
      auto [variable, low, high] = family_.nodes[branch.node];
      Branch without = branch, with = branch;
      without.node = low, without.taken = -1;
      with.node = high, with.taken = variable, with.worth += weights_[variable];
      without.length = with.length = column.size();
      // The better side is pushed last, so it is searched first. A tie goes to the larger column.
      bool with_first = below_[high] + weights_[variable] >= below_[low];
      push(stack, with_first ? without : with, least);
      push(stack, with_first ? with : without, least);
    }
    Worth ceiling = kUnreachable;
    for (const Branch& branch : stack) ceiling = std::max(ceiling, branch.ceiling);
    return ceiling;
  }

 private:
  struct Branch {
    int node;
    int taken;                    // The variable that the edge to `node` makes true, or -1.
    size_t length;                // How many variables were true before that edge.
    size_t open_begin, open_end;  // The rows that are not yet decided, in `open_`.
    Worth worth, ceiling;
  };

  // Follows the parent's open rows down to the branch's node.
  void push(std::vector<Branch>& stack, Branch branch, Worth least) {
    if (branch.node == kFalse) return;
    int next_variable = family_.nodes[branch.node].variable;
    size_t begin = open_.size();
    Worth hope = 0;
    for (size_t index = branch.open_begin; index < branch.open_end; ++index) {
      auto [row, at] = open_[index];
      for (Node node; (node = rows_.node(at)).variable < next_variable;)
        at = node.variable == branch.taken ? node.high : node.low;
      if (at == kTrue) branch.worth += prices_[row];
      if (at > kTrue) open_.push_back({row, at}), hope += std::max<Worth>(prices_[row], 0);
    }
    branch.open_begin = begin, branch.open_end = open_.size();
    branch.ceiling = branch.worth + hope + below_[branch.node];
    if (branch.ceiling >= least) stack.push_back(branch);
  }

  const Family& family_;
  const Rows& rows_;
  std::span<const Worth> prices_;
  std::vector<Worth> weights_, below_;
  Worth constant_ = 0;
  std::vector<Rows::Function> open_;
};
