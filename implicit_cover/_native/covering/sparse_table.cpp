#include "sparse_table.hpp"

SparseTable::SparseTable(Matrix matrix, Meter& meter)
    : shortened_rows(matrix.rows.size()),
      weakened_columns(matrix.columns()),
      meter(meter),
      matrix_(std::move(matrix)),
      occurrences_(matrix_.rows.transposed(2 * columns())),
      row_is_live_(matrix_.rows.size(), true),
      column_is_free_(columns(), true),
      live_rows_(rows()),
      live_entries_(entries()),
      new_index_(columns(), -1) {
  row_length_.resize(rows());
  for (int row = 0; row < rows(); ++row) {
    row_length_[row] = matrix_.rows[row].size();
    if (row_length_[row] == 1) unit_rows.push_back(row);
    infeasible_ |= row_length_[row] == 0;
    shortened_rows.push(row);
  }
  occurrence_length_.resize(2 * columns());
  for (int column = 0; column < columns(); ++column) {
    for (Literal literal : {one(column), zero(column)}) {
      occurrence_length_[literal] = occurrences_[literal].size();
    }
    has_zeros_ |= occurrence_length_[zero(column)] > 0;
    if (occurrence_length_[one(column)] == 0) unneeded_columns.push_back(column);
    weakened_columns.push(column);
  }
  row_size_ = row_length_;
  count_ = occurrence_length_;
  if (rows() * (columns() / int64_t{32} + 1) <= 4 * entries()) {
    bits_ = BitMatrix(rows(), 2 * columns());
    for (int row = 0; row < rows(); ++row) {
      for (Literal literal : this->row(row)) bits_.set(row, literal);
    }
  }
  meter.add(1000 + 6 * entries() + 10 * (rows() + columns()));
}

std::vector<int> SparseTable::chosen() const {
  std::vector<int> columns;
  for (const Removal& removal : trail_) {
    if (removal.row < 0 && !is_zero(removal.literal)) columns.push_back(column_of(removal.literal));
  }
  return columns;
}

void SparseTable::assign(Literal literal, Rule rule, int witness) {
  int column = column_of(literal);
  assert(is_free(column));
  trail_.push_back({rule, literal, -1, witness});
  column_is_free_[column] = false;
  if (!is_zero(literal)) paid_ += cost(column);
  for (int row : rows_with(opposite(literal))) {
    if (is_live(row)) shorten(row);
  }
  for (int row : rows_with(literal)) {
    if (is_live(row)) drop_row(row, Rule::kSatisfied, column);
  }
  meter.add(20 + 5 * (rows_with(one(column)).size() + rows_with(zero(column)).size()));
}

void SparseTable::shorten(int row) {
  assert(is_live(row) && size(row) > 0);
  --live_entries_;
  if (--row_size_[row] == 1) unit_rows.push_back(row);
  infeasible_ |= row_size_[row] == 0;
  shortened_rows.push(row);
}

void SparseTable::drop_row(int row, Rule rule, int witness) {
  assert(is_live(row));
  trail_.push_back({rule, -1, row, witness});
  row_is_live_[row] = false;
  --live_rows_;
  live_entries_ -= row_size_[row];
  for (Literal literal : this->row(row)) {
    if (--count_[literal] == 0 && !is_zero(literal)) unneeded_columns.push_back(column_of(literal));
    weakened_columns.push(column_of(literal));
  }
  meter.add(20 + 3 * row_length_[row]);
}

void SparseTable::erase_entry(int row, Literal literal, Rule rule, int witness) {
  auto erase = [](Lists& lists, int list, int& length, int32_t item) {
    auto first = lists.items.begin() + lists.starts[list];
    length = std::remove(first, first + length, item) - first;
  };
  assert(is_open(literal) && contains(row, literal));
  trail_.push_back({rule, literal, row, witness});
  erase(matrix_.rows, row, row_length_[row], literal);
  erase(occurrences_, literal, occurrence_length_[literal], row);
  if (bits_.rows() > 0) flip(bits_[row], literal);
  if (--count_[literal] == 0 && !is_zero(literal)) unneeded_columns.push_back(column_of(literal));
  weakened_columns.push(column_of(literal));
  shorten(row);
  meter.add(20 + row_length_[row] + occurrence_length_[literal]);
}

void SparseTable::undo_to(size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) {
    auto [rule, literal, row, witness] = trail_.back();
    assert(row < 0 || literal < 0);  // An erased entry cannot be put back.
    if (row >= 0) {
      row_is_live_[row] = true;
      ++live_rows_;
      live_entries_ += row_size_[row];
      for (Literal entry : this->row(row)) ++count_[entry];
      continue;
    }
    column_is_free_[column_of(literal)] = true;
    if (!is_zero(literal)) paid_ -= cost(column_of(literal));
    for (int shortened : rows_with(opposite(literal))) {
      row_size_[shortened] += row_is_live_[shortened];
      live_entries_ += row_is_live_[shortened];
    }
  }
  assert(counts_are_right());
  infeasible_ = false;
  unit_rows.clear();
  unneeded_columns.clear();
  shortened_rows.clear();
  weakened_columns.clear();
}

bool SparseTable::counts_are_right() const {
  int rows_seen = 0;
  int64_t entries_seen = 0;
  for (int index = 0; index < rows(); ++index) {
    if (!is_live(index)) continue;
    auto open = std::ranges::count_if(row(index), [&](Literal entry) { return is_open(entry); });
    if (open != size(index)) return false;
    ++rows_seen;
    entries_seen += open;
  }
  return rows_seen == live_rows_ && entries_seen == live_entries_;
}

Extract SparseTable::extract(std::span<const int> rows) const {
  Extract part{{}, {rows.begin(), rows.end()}, {}};
  Lists& lists = part.matrix.rows;
  for (int row : rows) {
    for (Literal literal : this->row(row)) {
      if (!is_open(literal)) continue;
      lists.items.push_back(literal);
      if (new_index_[column_of(literal)]++ < 0) part.columns.push_back(column_of(literal));
    }
    lists.end_list();
    meter.add(10 + 4 * row_length_[row]);
  }
  std::ranges::sort(part.columns);
  for (int column : part.columns) {
    new_index_[column] = part.matrix.columns();
    part.matrix.costs.push_back(cost(column));
  }
  for (Literal& literal : lists.items) literal = moved_to(new_index_[column_of(literal)], literal);
  for (int column : part.columns) new_index_[column] = -1;
  return part;
}

std::vector<int> SparseTable::listed_live_rows() const {
  std::vector<int> live;
  live.reserve(live_rows_);
  for (int row = 0; row < rows(); ++row) {
    if (is_live(row)) live.push_back(row);
  }
  return live;
}
