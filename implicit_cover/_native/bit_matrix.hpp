// Rows of bits, laid out as the little-endian bytes of Python's integer masks.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstring>
#include <vector>

#include "bits.hpp"

static_assert(std::endian::native == std::endian::little);

using Bits = std::span<const Word>;

class BitMatrix {
 public:
  BitMatrix(size_t rows, size_t columns)
      : rows_(rows), stride_((columns + 63) / 64), words_(rows * stride_) {}

  size_t rows() const { return rows_; }
  bool test(size_t row, size_t column) const {
    return words_[row * stride_ + column / 64] >> column % 64 & 1;
  }
  void set(size_t row, size_t column) {
    assert(row < rows_ && column < 64 * stride_);
    words_[row * stride_ + column / 64] |= Word{1} << column % 64;
  }
  std::span<Word> operator[](size_t row) { return {words_.data() + row * stride_, stride_}; }
  Bits operator[](size_t row) const { return {words_.data() + row * stride_, stride_}; }
  std::vector<Word>& words() { return words_; }

 private:
  size_t rows_, stride_;
  std::vector<Word> words_;
};

inline void flip(std::span<Word> bits, size_t at) { bits[at / 64] ^= Word{1} << at % 64; }

inline bool intersect(Bits first, Bits second) {
  for (size_t at = 0; at < first.size(); ++at) {
    if (first[at] & second[at]) return true;
  }
  return false;
}

// From the bytes of each row, which may leave out the 0s at its end.
BitMatrix matrix_of(const auto& masks, size_t columns) {
  BitMatrix matrix(masks.size(), columns);
  for (size_t row = 0; row < masks.size(); ++row) {
    size_t size = std::min(masks[row].size(), matrix[row].size_bytes());
    std::memcpy(matrix[row].data(), masks[row].data(), size);
  }
  return matrix;
}
