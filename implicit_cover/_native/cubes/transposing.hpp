// Row and column dominance without quantifiers (Villa §10).
//
// Each row or column is mapped to a cube that covers, or is covered, just as it is. Equal lines get
// equal cubes, and dominance becomes containment, so the largest cubes are the lines that stay.
#pragma once

#include "families.hpp"

// MaxTauQ: a row becomes the intersection of the columns that cover it. Rows with none are lost.
inline Node transpose_rows(Store& store, Node rows, Node columns) {
  if (rows == kZero) return kZero;
  while (store.level(columns) < store.level(rows)) columns = store.branches(columns).low;
  if (columns <= kOne) return columns;
  return store.cached(Operation::kTransposeRows, rows, columns, [&] {
    const Level top = store.level(rows);
    const auto [rows0, rows1] = store.branches(rows);
    const auto [columns0, columns1] = store.parts(columns, top);
    // A row keeps the literal only if a column with the literal covers it.
    const Node losing = not_supersets(store, rows1, columns1);
    const Node without = transpose_rows(store, unite(store, rows0, losing), columns0);
    // A row inside a signature has its own signature inside too, so it can go before the recursion.
    const Node keeping = not_supersets(store, subtract(store, rows1, losing), without);
    if (keeping == kZero) return without;
    const Node with = transpose_rows(store, keeping, unite(store, columns0, columns1));
    return store.family(top, without, with);
  });
}

// MaxTauP: a column becomes the smallest cube around the rows that it covers, if there are any.
inline Node transpose_columns(Store& store, Node rows, Node columns) {
  if (rows == kZero) return kZero;
  while (store.level(columns) < store.level(rows)) columns = store.branches(columns).low;
  if (columns == kZero || rows == kOne) return columns;
  return store.cached(Operation::kTransposeColumns, rows, columns, [&] {
    const Level top = store.level(rows);
    const auto [rows0, rows1] = store.branches(rows);
    const auto [columns0, columns1] = store.parts(columns, top);
    // A column gains the literal unless it covers a row without the literal.
    const Node staying = subsets(store, columns0, rows0);
    const Node gaining = subtract(store, columns0, staying);
    const Node without =
        staying == kZero ? kZero : transpose_columns(store, unite(store, rows0, rows1), staying);
    const Node with = transpose_columns(store, rows1, unite(store, columns1, gaining));
    return store.family(top, without, not_supersets(store, with, without));
  });
}
