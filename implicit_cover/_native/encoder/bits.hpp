// A set of small numbers in a fixed number of words, so that most machines need just one.
#pragma once

#include <array>

#include "minimizer/space.hpp"

template <int kWords>
struct Bits {
  std::array<Word, kWords> words{};

  // Comparing the arrays would call memcmp, which takes a third of the time.
  explicit operator bool() const {
    Word any = 0;
    for (Word word : words) any |= word;
    return any;
  }
  bool operator==(const Bits& other) const { return !(*this ^ other); }

  bool has(int at) const { return words[at / 64] >> at % 64 & 1; }
  void flip(int at) { words[at / 64] ^= Word{1} << at % 64; }
  bool includes(const Bits& other) const { return !(other - *this); }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int word = 0; word < kWords; ++word) for_each_bit(words[word], 64 * word, visit);
  }

  // As a set of literals: the opposite of each.
  Bits negated() const {
    constexpr Word kEven = 0x5555555555555555;
    return with(*this, [](Word own, Word) { return (own & kEven) << 1 | (own >> 1 & kEven); });
  }

  Bits operator&(const Bits& other) const {
    return with(other, [](Word own, Word theirs) { return own & theirs; });
  }
  Bits operator|(const Bits& other) const {
    return with(other, [](Word own, Word theirs) { return own | theirs; });
  }
  Bits operator^(const Bits& other) const {
    return with(other, [](Word own, Word theirs) { return own ^ theirs; });
  }
  Bits operator-(const Bits& other) const {
    return with(other, [](Word own, Word theirs) { return own & ~theirs; });
  }

 private:
  template <class Operation>
  Bits with(const Bits& other, Operation operation) const {
    Bits result;
    for (int word = 0; word < kWords; ++word) {
      result.words[word] = operation(words[word], other.words[word]);
    }
    return result;
  }
};
