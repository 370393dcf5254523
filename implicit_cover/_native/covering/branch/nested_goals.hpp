// What a nested search reports to.
#pragma once

#include "../sparse_table.hpp"

// The values that the first steps of the table's trail have given to columns.
inline std::vector<Literal> assigned_literals(const SparseTable& table, size_t steps) {
  std::vector<Literal> literals;
  for (const Removal& removal : std::span(table.trail()).first(steps)) {
    if (removal.row < 0) literals.push_back(removal.literal);
  }
  return literals;
}

// The goal of a compacted copy: its covers, with what the parent has chosen, are the parent's.
class CopyGoal : public Goal {
 public:
  CopyGoal(Goal& parent, const SparseTable& table, std::span<const int> columns, bool is_whole)
      : parent_(parent), table_(table), columns_(columns), is_whole_(is_whole) {}

  Cost upper() const override { return parent_.upper() - table_.paid(); }
  void offer(Cost cost, std::span<const int> chosen) override {
    std::vector<int> all = table_.chosen();
    for (int column : chosen) all.push_back(columns_[column]);
    parent_.offer(cost + table_.paid(), all);
  }
  void prove(Cost lower) override {
    if (is_whole_) parent_.prove(lower + table_.paid());
  }
  bool defer(std::span<const Literal> literals, Cost lower) override {
    std::vector<Literal> all = assigned_literals(table_, table_.trail().size());
    for (Literal literal : literals) all.push_back(moved_to(columns_[column_of(literal)], literal));
    return parent_.defer(all, lower + table_.paid());
  }

 private:
  Goal& parent_;
  const SparseTable& table_;
  std::span<const int> columns_;
  bool is_whole_;  // no other branch of the parent is open
};

// The goal of one block: it only keeps the best cover.
struct BlockGoal : Goal {
  explicit BlockGoal(Cost limit) : cost(limit) {}
  Cost upper() const override { return cost; }
  void offer(Cost new_cost, std::span<const int> new_chosen) override {
    cost = new_cost;
    chosen.assign(new_chosen.begin(), new_chosen.end());
  }
  void prove(Cost) override {}

  Cost cost;
  std::vector<int> chosen;
};
