// Cubes in positional notation: one bit, or part, for each value of each variable.
//
// Binary inputs come first, with two parts each, and multi-valued inputs after them. The outputs
// are the values of one last variable, so a function with many outputs is a single set of points.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "bits.hpp"

using Cube = std::vector<Word>;
using CubeView = std::span<const Word>;

inline bool has(CubeView cube, int part) { return cube[part / 64] >> part % 64 & 1; }
inline void raise(Cube& cube, int part) { cube[part / 64] |= Word{1} << part % 64; }
inline void lower(Cube& cube, int part) { cube[part / 64] &= ~(Word{1} << part % 64); }
inline Cube copy_of(CubeView cube) { return {cube.begin(), cube.end()}; }

inline bool contains(CubeView outer, CubeView inner) {
  for (size_t word = 0; word < outer.size(); ++word) {
    if (inner[word] & ~outer[word]) return false;
  }
  return true;
}

// Makes `cube` the smallest cube around both.
inline void enclose(Cube& cube, CubeView other) {
  for (size_t word = 0; word < cube.size(); ++word) cube[word] |= other[word];
}

inline void intersect(Cube& cube, CubeView other) {
  for (size_t word = 0; word < cube.size(); ++word) cube[word] &= other[word];
}

// A variable's parts are `first` to `end` - 1.
struct Variable {
  int first, end;

  int first_word() const { return first / 64; }
  int end_word() const { return (end + 63) / 64; }
  Word mask(int word) const {
    const Word from = first > 64 * word ? ~Word{0} << first % 64 : ~Word{0};
    return end < 64 * (word + 1) ? from & ~(~Word{0} << end % 64) : from;
  }

  bool meets(CubeView cube, CubeView other) const {
    for (int word = first_word(); word < end_word(); ++word) {
      if (cube[word] & other[word] & mask(word)) return true;
    }
    return false;
  }
  bool has_more(CubeView cube, CubeView other) const {
    for (int word = first_word(); word < end_word(); ++word) {
      if (cube[word] & ~other[word] & mask(word)) return true;
    }
    return false;
  }
  template <class Visit>
  void for_each_part(CubeView cube, Visit visit) const {
    for (int word = first_word(); word < end_word(); ++word) {
      for_each_bit(cube[word] & mask(word), 64 * word, visit);
    }
  }

  // These change the cube in this variable alone.
  void remove(Cube& cube, CubeView other) const {
    for (int word = first_word(); word < end_word(); ++word)
      cube[word] &= ~(other[word] & mask(word));
  }
  void assign(Cube& cube, CubeView other) const {
    for (int word = first_word(); word < end_word(); ++word) {
      cube[word] ^= (cube[word] ^ other[word]) & mask(word);
    }
  }
  void fix(Cube& cube, int part) const {
    remove(cube, cube);
    raise(cube, part);
  }
};

struct Space {
  int binary;
  std::vector<Variable> variables;
  std::vector<int> owners;  // the variable of each part
  Cube full;
  Cube zero_parts;  // the first part of each binary variable

  // `sizes` are those of the multi-valued inputs, and then the number of outputs.
  Space(int binary_inputs, std::span<const int> sizes) : binary(binary_inputs) {
    assert(!sizes.empty());
    for (int at = 0; at < binary + std::ssize(sizes); ++at) {
      const int first = parts();
      owners.resize(first + (at < binary ? 2 : sizes[at - binary]), at);
      variables.push_back({first, parts()});
    }
    full.resize(parts() / 64 + 1);
    zero_parts = full;
    for (int part = 0; part < parts(); ++part) raise(full, part);
    for (int at = 0; at < binary; ++at) raise(zero_parts, 2 * at);
  }

  int parts() const { return static_cast<int>(owners.size()); }
  int words() const { return static_cast<int>(full.size()); }
  std::span<const Variable> multi_valued() const { return std::span(variables).subspan(binary); }
  const Variable& outputs() const { return variables.back(); }
  const Variable& owner(int part) const { return variables[owners[part]]; }
  Word binary_parts(int word) const { return 3 * zero_parts[word]; }

  // The number of its points.
  double volume(CubeView cube) const {
    double points = 1;
    for (const Variable& variable : variables) {
      int values = 0;
      variable.for_each_part(cube, [&](int) { ++values; });
      points *= values;
    }
    return points;
  }

  bool meet(CubeView cube, CubeView other) const {
    for (int word = 0; word < words(); ++word) {
      const Word shared = cube[word] & other[word];
      if (~(shared | shared >> 1) & zero_parts[word]) return false;
    }
    return std::ranges::all_of(multi_valued(),
                               [&](const Variable& each) { return each.meets(cube, other); });
  }
};
