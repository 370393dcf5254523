// Sets of small numbers as the bits of 64-bit words. The checkers keep their own, so that a fault
// here cannot hide.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>

using Word = uint64_t;

// Calls `visit` with `first` plus the position of each 1.
void for_each_bit(Word bits, int first, auto visit) {
  for (; bits; bits &= bits - 1) visit(first + std::countr_zero(bits));
}

void for_each_bit(std::span<const Word> words, auto visit) {
  for (size_t at = 0; at < words.size(); ++at) for_each_bit(words[at], 64 * at, visit);
}

inline int bit_count(std::span<const Word> words) {
  int count = 0;
  for (Word word : words) count += std::popcount(word);
  return count;
}

// Its size is fixed, so it needs no allocation and the compiler unrolls its loops.
template <int kWords>
struct BitSet {
  std::array<Word, kWords> words{};

  bool has(int at) const { return words[at >> 6] >> (at & 63) & 1; }
  void insert(int at) { words[at >> 6] |= Word{1} << (at & 63); }
  void erase(int at) { words[at >> 6] &= ~(Word{1} << (at & 63)); }
  void flip(int at) { words[at >> 6] ^= Word{1} << (at & 63); }

  explicit operator bool() const {
    Word any = 0;
    for (Word word : words) any |= word;
    return any;
  }
  // Comparing the arrays would call memcmp, which is far slower on so few words.
  bool operator==(const BitSet& other) const { return !(*this ^ other); }
  bool includes(const BitSet& other) const { return !(other - *this); }

  // The least member, or -1 if there is none.
  int first() const {
    for (int at = 0; at < kWords; ++at) {
      if (words[at]) return 64 * at + std::countr_zero(words[at]);
    }
    return -1;
  }
  void for_each(auto visit) const {
    for (int at = 0; at < kWords; ++at) for_each_bit(words[at], 64 * at, visit);
  }

  void operator&=(const BitSet& other) {
    for (int at = 0; at < kWords; ++at) words[at] &= other.words[at];
  }
  void operator|=(const BitSet& other) {
    for (int at = 0; at < kWords; ++at) words[at] |= other.words[at];
  }
  BitSet operator&(const BitSet& other) const { return combine(other, std::bit_and()); }
  BitSet operator|(const BitSet& other) const { return combine(other, std::bit_or()); }
  BitSet operator^(const BitSet& other) const { return combine(other, std::bit_xor()); }
  BitSet operator-(const BitSet& other) const {
    return combine(other, [](Word own, Word theirs) { return own & ~theirs; });
  }

 private:
  BitSet combine(const BitSet& other, auto operation) const {
    BitSet result;
    for (int at = 0; at < kWords; ++at) result.words[at] = operation(words[at], other.words[at]);
    return result;
  }
};
