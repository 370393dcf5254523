// Counts true literals in unary, only as far as it is asked to (Martins et al., 2014).
#pragma once

#include "solver.hpp"

class Totalizer {
 public:
  explicit Totalizer(std::span<const Literal> inputs) { build(inputs); }

  int size() const { return nodes_.back().size; }

  // A literal that is true whenever `count` of the inputs are. Call it at the root.
  Literal at_least(int count, Solver& solver) {
    extend(nodes_.size() - 1, count, solver);
    return nodes_.back().outputs[count - 1];
  }

 private:
  struct Node {
    int size, left, right;
    std::vector<Literal> outputs;
  };

  int build(std::span<const Literal> inputs) {
    int size = inputs.size();
    if (size == 1) {
      nodes_.push_back({1, -1, -1, {inputs[0]}});
    } else {
      int left = build(inputs.first(size / 2)), right = build(inputs.subspan(size / 2));
      nodes_.push_back({size, left, right, {}});
    }
    return nodes_.size() - 1;
  }

  void extend(int index, int count, Solver& solver) {
    Node& node = nodes_[index];
    count = std::min(count, node.size);
    if (std::ssize(node.outputs) >= count) return;
    extend(node.left, count, solver);
    extend(node.right, count, solver);
    const std::vector<Literal>&left = nodes_[node.left].outputs,
          &right = nodes_[node.right].outputs;
    for (int sum = node.outputs.size() + 1; sum <= count; ++sum) {
      node.outputs.push_back(one(solver.add_column()));
      for (int part = std::max<int>(sum - right.size(), 0); part <= std::min<int>(sum, left.size());
           ++part) {
        std::vector<Literal> clause{node.outputs.back()};
        if (part > 0) clause.push_back(opposite(left[part - 1]));
        if (part < sum) clause.push_back(opposite(right[sum - part - 1]));
        solver.add_clause(clause);
      }
    }
  }

  std::vector<Node> nodes_;  // children first
};
