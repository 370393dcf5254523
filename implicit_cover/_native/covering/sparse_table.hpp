// A table from which columns and rows are removed, and put back in reverse order.
//
// Removal only flags and counts; entries stay where they are. Whoever has removed much of a table
// copies the rest into a smaller one with `extract`.
#pragma once

#include "bit_matrix.hpp"
#include "goal.hpp"

enum class Rule : int32_t {
  kSatisfied,
  kEssential,
  kUnacceptable,
  kUnnecessary,
  kRowDominance,
  kAlphaDominance,
  kBetaDominance,
  kMutualDominance,
  kConsensus,
  kTrial,
  kGimpel,
  kBound,
  kSearch,
};

// A column that was given a value (row < 0), a row that was dropped (literal < 0), or an entry.
struct Removal {
  Rule rule;
  Literal literal;
  int row;
  int witness;  // the row or column that justifies it, or -1
};

// A first-in first-out queue that holds each index once.
class IndexQueue {
 public:
  explicit IndexQueue(int indices) : waiting_(indices) {}
  bool empty() const { return next_ == queue_.size(); }
  void push(int index) {
    if (waiting_[index]) return;
    waiting_[index] = true;
    queue_.push_back(index);
  }
  int pop() {
    int index = queue_[next_++];
    waiting_[index] = false;
    if (empty()) queue_.clear(), next_ = 0;
    return index;
  }
  void clear() {
    while (!empty()) pop();
  }

 private:
  std::vector<uint8_t> waiting_;
  std::vector<int> queue_;
  size_t next_ = 0;
};

// Part of a table, and where its rows and columns came from.
struct Extract {
  Matrix matrix;
  std::vector<int> rows, columns;
};

class SparseTable {
 public:
  SparseTable(Matrix matrix, Meter& meter);

  int rows() const { return row_is_live_.size(); }
  int columns() const { return matrix_.columns(); }
  int64_t entries() const { return matrix_.rows.items.size(); }
  Cost cost(int column) const { return matrix_.costs[column]; }

  // Both include what has been removed.
  std::span<const Literal> row(int row) const { return matrix_.rows[row].first(row_length_[row]); }
  std::span<const int> rows_with(Literal literal) const {
    return occurrences_[literal].first(occurrence_length_[literal]);
  }
  bool contains(int row, Literal literal) const {
    if (bits_.rows() == 0) return std::ranges::binary_search(this->row(row), literal);
    return bits_.test(row, literal);
  }

  bool is_live(int row) const { return row_is_live_[row]; }
  bool is_free(int column) const { return column_is_free_[column]; }
  bool is_open(Literal literal) const { return is_free(column_of(literal)); }
  // These count only the row's free columns, and the literal's live rows.
  int size(int row) const { return row_size_[row]; }
  int count(Literal literal) const { return count_[literal]; }
  int live_rows() const { return live_rows_; }
  int64_t live_entries() const { return live_entries_; }
  bool has_zeros() const { return has_zeros_; }
  bool infeasible() const { return infeasible_; }
  Cost paid() const { return paid_; }
  const std::vector<Removal>& trail() const { return trail_; }
  std::vector<int> chosen() const;
  std::vector<int> listed_live_rows() const;

  // Makes the literal true, which removes its column and the rows that it satisfies.
  void assign(Literal literal, Rule rule, int witness = -1);
  void drop_row(int row, Rule rule, int witness);
  void erase_entry(int row, Literal literal, Rule rule, int witness);  // cannot be undone
  void undo_to(size_t trail_size);

  Extract extract(std::span<const int> rows) const;
  Extract extract_live() const { return extract(listed_live_rows()); }

  // Where a rule may newly apply.
  std::vector<int> unit_rows, unneeded_columns;
  IndexQueue shortened_rows, weakened_columns;
  Meter& meter;

 private:
  void shorten(int row);
  bool counts_are_right() const;

  Matrix matrix_;
  Lists occurrences_;
  std::vector<int> row_length_, occurrence_length_, row_size_, count_;
  std::vector<uint8_t> row_is_live_, column_is_free_;
  BitMatrix bits_{0, 0};  // every entry again, if the table is dense enough to afford it
  std::vector<Removal> trail_;
  int live_rows_;
  int64_t live_entries_;
  Cost paid_ = 0;
  bool has_zeros_ = false;
  bool infeasible_ = false;
  mutable std::vector<int> new_index_;
};
