// The checker's own cubes. They share no code with the minimizer or the diagrams.
//
// Each input has a bit for each of its values, and then a guard bit that is 0. Adding 1s to all the
// values carries into the guard just if one of them is set, so one sum tests all inputs at once.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

using Cube = std::vector<uint64_t>;

inline bool has(const Cube& cube, size_t bit) { return cube[bit / 64] >> bit % 64 & 1; }

inline void set(Cube& cube, size_t bit, bool value) {
  cube[bit / 64] ^= uint64_t{has(cube, bit) != value} << bit % 64;
}

inline bool contains(const Cube& outer, const Cube& inner) {
  return std::ranges::equal(outer, inner, [](uint64_t all, uint64_t own) { return !(own & ~all); });
}

class Inputs {
 public:
  // For each input its first bit, and then the number of bits. The guard is the last bit of each.
  std::vector<size_t> starts{0};
  std::vector<size_t> input_of;  // by bit

  // `sizes` are those of the multi-valued inputs, which follow the binary ones.
  Inputs(size_t binary, const std::vector<size_t>& sizes) : binary_(binary) {
    for (size_t input = 0; input < binary + sizes.size(); ++input) {
      input_of.insert(input_of.end(), 1 + (input < binary ? 2 : sizes[input - binary]), input);
      starts.push_back(input_of.size());
    }
    values_ = guards_ = Cube(input_of.size() / 64 + 1);
    for (size_t bit = 0; bit < input_of.size(); ++bit) {
      set(bit + 1 < starts[input_of[bit] + 1] ? values_ : guards_, bit, true);
    }
  }

  size_t count() const { return starts.size() - 1; }

  bool meet(const Cube& cube, const Cube& other) const {
    unsigned __int128 sum = 0;
    for (size_t word = 0; word < cube.size(); ++word) {
      sum = (sum >> 64) + (cube[word] & other[word]) + values_[word];
      if (guards_[word] & ~sum) return false;
    }
    return true;
  }

  // Leaves the cube only this value of the bit's input.
  void fix(Cube& cube, size_t bit) const {
    const size_t input = input_of[bit];
    for (size_t own = starts[input]; own < starts[input + 1]; ++own) set(cube, own, own == bit);
  }

  // A binary input is spelled 0, 1 or -, and any other with a 0 or 1 for each value.
  Cube parsed(std::string_view text) const {
    if (text.size() != input_of.size() - count() - binary_) {
      throw std::invalid_argument("a term has the wrong length");
    }
    Cube cube = values_;
    for (size_t at = 0, bit = 3 * binary_; at < text.size(); ++at) {
      if (at >= binary_) {
        bit += has(guards_, bit);
        set(cube, bit++, text[at] != '0');
      } else if (text[at] != '-') {
        set(cube, 3 * at + (text[at] == '0'), false);
      }
    }
    return cube;
  }

  // The first point of a cube that has any.
  std::string point_in(const Cube& cube) const {
    std::string text;
    for (size_t input = 0; input < count(); ++input) {
      size_t value = 0;
      while (!has(cube, starts[input] + value)) ++value;
      std::string values(starts[input + 1] - starts[input] - 1, '0');
      values[value] = '1';
      text += input < binary_ ? values.substr(1) : values;
    }
    return text;
  }

 private:
  size_t binary_;
  Cube values_, guards_;
};
