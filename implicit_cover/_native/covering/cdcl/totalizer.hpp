// Counts true literals in unary, only as far as it is asked to (Martins et al., 2014).
#pragma once

#include "solver.hpp"

class Totalizer {
 public:
  // `core_id` says in a proof that one of the inputs is true.
  Totalizer(std::span<const Literal> inputs, ProofId core_id)
      : inputs_(inputs.begin(), inputs.end()), sums_{core_id} {
    build(inputs_);
  }

  int size() const { return nodes_.back().size; }

  // A literal that is true whenever `count` of the inputs are. Call it at the root.
  Literal at_least(int count, Solver& solver) {
    extend(nodes_.size() - 1, count, solver);
    while (solver.proof && std::ssize(sums_) < count)
      sums_.push_back(with_output(*solver.proof, sums_.back(),
                                  nodes_.back().definitions[sums_.size()], sums_.size() + 1));
    return nodes_.back().outputs[count - 1];
  }

  // In a proof: the inputs add up to at least 1 and the outputs from 2 to `count`.
  ProofId sum_up_to(int count) const { return sums_[count - 1]; }

  // From a sum that stops short of the output for `count` to one that has it (Berg et al., 2023).
  static ProofId with_output(Proof& proof, ProofId sum, ProofId definition, int count) {
    return proof.derive(Proof::Sum().add(sum, count - 1).add(definition).divide(count));
  }

 private:
  struct Node {
    int first, size, left, right;
    std::vector<Literal> outputs;
    std::vector<ProofId> definitions = {};
  };

  int build(std::span<const Literal> inputs) {
    int first = inputs.data() - inputs_.data(), size = inputs.size();
    if (size == 1) {
      nodes_.push_back({first, 1, -1, -1, {inputs[0]}});
    } else {
      int left = build(inputs.first(size / 2)), right = build(inputs.subspan(size / 2));
      nodes_.push_back({first, size, left, right, {}});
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
      if (solver.proof)
        node.definitions.push_back(solver.proof->define(
            node.outputs.back(), std::span(inputs_).subspan(node.first, node.size), sum));
      for (int part = std::max<int>(sum - right.size(), 0); part <= std::min<int>(sum, left.size());
           ++part) {
        std::vector<Literal> clause{node.outputs.back()};
        if (part > 0) clause.push_back(opposite(left[part - 1]));
        if (part < sum) clause.push_back(opposite(right[sum - part - 1]));
        ProofId step = solver.proof ? log_parts(*solver.proof, node, part, sum) : 0;
        solver.add_clause(clause);
        if (step) solver.proof->forget(step);
      }
    }
  }

  // Under this sum of the three definitions, the clause follows by propagation.
  ProofId log_parts(Proof& proof, const Node& node, int part, int sum) const {
    Proof::Sum parts;
    for (auto [child, count] : {std::pair(node.left, part), std::pair(node.right, sum - part)}) {
      if (count > 0 && nodes_[child].size > 1) parts.add(nodes_[child].definitions[count - 1]);
    }
    return proof.derive(parts.add(node.definitions.back() + 1));
  }

  std::vector<Literal> inputs_;
  std::vector<ProofId> sums_;
  std::vector<Node> nodes_;  // children first
};
