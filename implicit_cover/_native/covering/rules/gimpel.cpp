// A row (a + b) whose columns cost the same and have no 0 needs one of them, so pay for one now.
// The second is needed only if some row (a + S) and some row (b + T) are both otherwise open, which
// the rows (b + S + T) say without a (Villa, Theorem 5.13). The step is taken only where it adds no
// rows.
#include "rules.hpp"

namespace {

// The live rows with `column` but not `partner`, without `column` itself.
Lists rows_apart(SparseTable& table, int column, int partner) {
  Lists rests;
  for (int row : table.rows_with(one(column))) {
    if (!table.is_live(row) || table.contains(row, one(partner))) continue;
    for (Literal entry : table.row(row)) {
      if (table.is_open(entry) && entry != one(column)) rests.items.push_back(entry);
    }
    rests.end_list();
  }
  return rests;
}

void add_products(const Lists& first, const Lists& second, int kept, Lists& new_rows) {
  std::vector<Literal> row;
  for (int left = 0; left < first.size(); ++left) {
    for (int right = 0; right < second.size(); ++right) {
      row.clear();
      std::ranges::set_union(first[left], second[right], std::back_inserter(row));
      row.insert(std::ranges::lower_bound(row, one(kept)), one(kept));
      auto clash = [](Literal before, Literal after) { return after == opposite(before); };
      if (std::ranges::adjacent_find(row, clash) == row.end()) new_rows.add(row);
    }
  }
}

}  // namespace

std::vector<GimpelStep> apply_gimpel(SparseTable& table, Lists& new_rows) {
  std::vector<GimpelStep> steps;
  std::vector<uint8_t> in_new_row(table.columns());
  for (int row = 0; row < table.rows(); ++row) {
    if (!table.is_live(row) || table.size(row) != 2) continue;
    std::vector<int> pair;
    for (Literal entry : table.row(row)) {
      int column = column_of(entry);
      if (table.is_free(column) && !table.count(zero(column)) && !in_new_row[column])
        pair.push_back(column);
    }
    if (pair.size() != 2 || table.cost(pair[0]) != table.cost(pair[1])) continue;
    int removed = pair[0], kept = pair[1];
    int64_t first = table.count(one(removed)) - 1, second = table.count(one(kept)) - 1;
    if (first * second > first + second) continue;

    steps.push_back({removed, kept, rows_apart(table, removed, kept)});
    size_t old_size = new_rows.items.size();
    add_products(steps.back().other_rows, rows_apart(table, kept, removed), kept, new_rows);
    for (Literal entry : std::span(new_rows.items).subspan(old_size))
      in_new_row[column_of(entry)] = true;
    table.meter.add(200 + 20 * (new_rows.items.size() - old_size));
    for (int column : pair) {
      for (int old : table.rows_with(one(column))) {
        if (table.is_live(old)) table.drop_row(old, Rule::kGimpel, removed);
      }
    }
    table.assign(one(removed), Rule::kGimpel, kept);
  }
  return steps;
}
