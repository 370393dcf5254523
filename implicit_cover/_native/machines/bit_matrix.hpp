// Rows of bits, laid out as the little-endian bytes of Python's integer masks.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "bits.hpp"

static_assert(std::endian::native == std::endian::little);

using Bits = std::span<const uint64_t>;

class BitMatrix {
 public:
  BitMatrix(size_t rows, size_t columns)
      : rows_(rows), stride_((columns + 63) / 64), words_(rows * stride_) {}

  size_t rows() const { return rows_; }
  bool test(size_t row, size_t column) const {
    return words_[row * stride_ + column / 64] >> column % 64 & 1;
  }
  void set(size_t row, size_t column) {
    words_[row * stride_ + column / 64] |= uint64_t{1} << column % 64;
  }
  std::span<uint64_t> operator[](size_t row) { return {words_.data() + row * stride_, stride_}; }
  Bits operator[](size_t row) const { return {words_.data() + row * stride_, stride_}; }
  std::vector<uint64_t>& words() { return words_; }

 private:
  size_t rows_, stride_;
  std::vector<uint64_t> words_;
};

inline void flip(std::span<uint64_t> bits, size_t at) { bits[at / 64] ^= uint64_t{1} << at % 64; }

inline bool intersect(Bits first, Bits second) {
  for (size_t at = 0; at < first.size(); ++at) {
    if (first[at] & second[at]) return true;
  }
  return false;
}
