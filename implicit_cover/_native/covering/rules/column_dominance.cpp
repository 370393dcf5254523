// A column is needless if a rival that costs no more has all its 1s, and choosing the rival instead
// breaks no row where the rival has a 0 (Villa, Definitions 5.3 and 5.5). Columns go one at a time,
// so two that dominate each other cannot both go.
#include "rules.hpp"

namespace {

// Whether `row` has every entry of `other`, apart from those in two columns.
bool includes(SparseTable& table, int row, int other, int column, int rival) {
  return std::ranges::all_of(table.row(other), [&](Literal entry) {
    table.meter.add(3);
    return !table.is_open(entry) || column_of(entry) == column || column_of(entry) == rival ||
           table.contains(row, entry);
  });
}

// Whether a row in which the rival has a 0 holds in every cover that chooses `column` but not it.
bool is_implied(SparseTable& table, int row, int column, int rival) {
  return std::ranges::any_of(table.rows_with(zero(column)), [&](int other) {
    table.meter.add(4);
    return table.is_live(other) && table.size(other) <= table.size(row) + 1 &&
           !table.contains(other, zero(rival)) && includes(table, row, other, column, rival);
  });
}

Dominance by_zeros(SparseTable& table, int column, int rival, Dominance allowed) {
  Dominance needed = Dominance::kAlpha;
  for (int row : table.rows_with(zero(rival))) {
    table.meter.add(4);
    if (!table.is_live(row) || table.contains(row, zero(column))) continue;
    needed = Dominance::kBeta;
    if (allowed != needed || !is_implied(table, row, column, rival)) return Dominance::kNone;
  }
  return needed;
}

// The columns that cost no more and have all the 1s of `column`.
void find_rivals(SparseTable& table, int column, std::vector<int>& rivals) {
  rivals.clear();
  auto rows = table.rows_with(one(column));
  int shortest = -1;
  for (int row : rows) {
    if (table.is_live(row) && (shortest < 0 || table.size(row) < table.size(shortest)))
      shortest = row;
  }
  if (shortest < 0) return;
  for (Literal entry : table.row(shortest)) {
    int rival = column_of(entry);
    if (table.count(entry) >= table.count(one(column)) && !is_zero(entry) && rival != column &&
        table.is_free(rival) && table.cost(rival) <= table.cost(column)) {
      rivals.push_back(rival);
    }
  }
  table.meter.add(30 + 2 * rows.size() + 4 * table.row(shortest).size());
  for (int row : rows) {
    if (rivals.empty()) return;
    if (row == shortest || !table.is_live(row)) continue;
    table.meter.add(10 + 4 * rivals.size());
    std::erase_if(rivals, [&](int rival) { return !table.contains(row, one(rival)); });
  }
}

}  // namespace

bool drop_dominated_columns(SparseTable& table, Dominance kind, int64_t deadline) {
  if (kind == Dominance::kNone) return false;
  bool changed = false;
  std::vector<int> rivals;
  while (!table.weakened_columns.empty() && table.meter.ticks() < deadline) {
    int column = table.weakened_columns.pop();
    if (!table.is_free(column)) continue;
    find_rivals(table, column, rivals);
    for (int rival : rivals) {
      Dominance found = by_zeros(table, column, rival, kind);
      if (found == Dominance::kNone) continue;
      Rule rule = found == Dominance::kAlpha ? Rule::kAlphaDominance : Rule::kBetaDominance;
      table.assign(zero(column), rule, rival);
      changed = true;
      break;
    }
  }
  return changed;
}
