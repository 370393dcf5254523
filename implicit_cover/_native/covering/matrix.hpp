// The table as every engine receives it, and the words they all use.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

using Cost = __int128;
inline constexpr Cost kInfinite = Cost{1} << 125;

// A 1 in column c is the literal 2c, and a 0 there is 2c + 1.
using Literal = int32_t;
constexpr Literal one(int column) { return 2 * column; }
constexpr Literal zero(int column) { return 2 * column + 1; }
constexpr int column_of(Literal literal) { return literal >> 1; }
constexpr bool is_zero(Literal literal) { return literal & 1; }
constexpr Literal opposite(Literal literal) { return literal ^ 1; }
// The same value in another column.
constexpr Literal moved_to(int column, Literal literal) { return one(column) + is_zero(literal); }

// Many short lists in one allocation.
struct Lists {
  std::vector<uint32_t> starts{0};
  std::vector<int32_t> items;

  int size() const { return starts.size() - 1; }
  std::span<const int32_t> operator[](int list) const {
    return {items.data() + starts[list], items.data() + starts[list + 1]};
  }
  void end_list() { starts.push_back(items.size()); }
  void add(std::span<const int32_t> list) {
    items.insert(items.end(), list.begin(), list.end());
    end_list();
  }
  void clear() {
    starts.resize(1);
    items.clear();
  }

  // For each value below `values`, the lists that hold it, ascending.
  Lists transposed(int values) const {
    Lists result;
    result.starts.assign(values + 2, 0);
    for (int32_t item : items) ++result.starts[item + 2];
    for (int value = 2; value < values + 2; ++value)
      result.starts[value] += result.starts[value - 1];
    result.items.resize(items.size());
    for (int list = 0; list < size(); ++list) {
      for (int32_t item : (*this)[list]) result.items[result.starts[item + 1]++] = list;
    }
    result.starts.pop_back();
    return result;
  }
};

struct Matrix {
  Lists rows;               // ascending literals
  std::vector<Cost> costs;  // none is negative

  int columns() const { return costs.size(); }
};
