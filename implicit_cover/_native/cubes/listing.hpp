// Between diagrams and cubes that are spelled out, one character of 0, 1 or - for each variable.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_set>

#include "bits.hpp"
#include "families.hpp"

class Spelling {
 public:
  // `order` lists the variables from the top level down.
  explicit Spelling(std::vector<uint32_t> order)
      : variables_(std::move(order)), levels_(variables_.size()) {
    for (Level level = 0; level < width(); ++level) levels_.at(variables_[level]) = level;
  }

  Level width() const { return static_cast<Level>(variables_.size()); }
  Level level_of(uint32_t variable) const { return levels_.at(variable); }
  uint32_t variable_of(Level literal) const { return variables_[literal / 2]; }

  // The levels of a cube's literals, rising. A short cube leaves the later variables free.
  std::vector<Level> literals(std::string_view cube) const {
    std::vector<Level> found;
    for (uint32_t at = 0; at < cube.size(); ++at) {
      if (cube[at] != '-') found.push_back(literal_level(level_of(at), cube[at] == '1'));
    }
    std::ranges::sort(found);
    return found;
  }

  bool has(std::string_view cube, Level literal) const {
    return cube.at(variable_of(literal)) == "01"[literal % 2];
  }

  // The cube of a path, given by the nodes that it leaves on their high branch.
  std::string cube(const Store& store, std::span<const Node> path) const {
    std::string cube(width(), '-');
    for (Node node : path) cube[variable_of(store.level(node))] = "01"[store.level(node) % 2];
    return cube;
  }

 private:
  std::vector<uint32_t> variables_;
  std::vector<Level> levels_;
};

inline Node family_of(Store& store, const Spelling& spelling,
                      std::span<const std::string_view> cubes) {
  if (cubes.empty()) return kZero;
  if (const size_t half = cubes.size() / 2) {
    const Node first = family_of(store, spelling, cubes.first(half));
    return unite(store, first, family_of(store, spelling, cubes.subspan(half)));
  }
  Node family = kOne;
  const std::vector<Level> literals = spelling.literals(cubes[0]);
  for (size_t at = literals.size(); at-- > 0;) family = store.family(literals[at], kZero, family);
  return family;
}

// Each cube of a family in turn. In a ZDD every high branch leads to a cube, so no step is wasted.
class CubeIterator {
 public:
  CubeIterator(const Store& store, const Spelling& spelling, Node family)
      : store_(store), spelling_(spelling), next_(family) {}

  std::optional<std::string> next() {
    while (next_ == kZero) {
      if (path_.empty()) return std::nullopt;
      next_ = store_.branches(path_.back()).low;
      path_.pop_back();
    }
    for (; next_ != kOne; next_ = store_.branches(next_).high) path_.push_back(next_);
    next_ = kZero;
    return spelling_.cube(store_, path_);
  }

 private:
  const Store& store_;
  const Spelling& spelling_;
  Node next_;
  std::vector<Node> path_;
};

// A cube of the family that contains `inner`, by depth-first search.
inline std::optional<std::string> cube_around(const Store& store, const Spelling& spelling,
                                              Node family, std::string_view inner) {
  std::unordered_set<Node> seen;
  std::vector<Node> path;
  for (Node node = family; node != kOne;) {
    if (node == kZero) {
      if (path.empty()) return std::nullopt;
      node = store.branches(path.back()).low;
      path.pop_back();
    } else if (!spelling.has(inner, store.level(node))) {
      node = store.branches(node).low;
    } else if (seen.insert(node).second) {
      path.push_back(node);
      node = store.branches(node).high;
    } else {
      node = kZero;
    }
  }
  return spelling.cube(store, path);
}

struct Incidence {
  std::vector<int64_t> starts{0};
  std::vector<int32_t> columns;  // numbered from 1
};

// For each row, the columns that contain it: all that no value of the row rules out.
inline Incidence incidence(std::span<const std::string_view> rows,
                           std::span<const std::string_view> columns, size_t width) {
  const size_t words = (columns.size() + 63) / 64;
  std::vector<std::vector<uint64_t>> ruled_out(3 * width);  // an empty mask rules out nothing
  auto mask = [&](size_t at, char value) -> auto& {
    return ruled_out[3 * at + (value == '-' ? 2 : value == '1')];
  };
  for (size_t column = 0; column < columns.size(); ++column) {
    for (size_t at = 0; at < width; ++at) {
      const char value = columns[column].at(at);
      if (value == '-') continue;
      for (char other : {'-', value == '0' ? '1' : '0'}) {
        mask(at, other).resize(words);
        mask(at, other)[column / 64] |= uint64_t{1} << column % 64;
      }
    }
  }
  Incidence table;
  std::vector<uint64_t> apart;
  for (std::string_view row : rows) {
    apart.assign(words, 0);
    for (size_t at = 0; at < width; ++at) {
      std::ranges::transform(mask(at, row.at(at)), apart, apart.begin(), std::bit_or{});
    }
    for (size_t word = 0; word < words; ++word) {
      for_each_bit(~apart[word], 64 * word, [&](int column) {
        if (column < std::ssize(columns)) table.columns.push_back(column + 1);
      });
    }
    table.starts.push_back(static_cast<int64_t>(table.columns.size()));
  }
  return table;
}
