// Seeded random choices that repeat on every platform, which the standard distributions do not.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

inline constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

// The hash of SplitMix64.
constexpr uint64_t mix(uint64_t bits) {
  bits += kGoldenRatio;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

// Draws the hashes of `first`, `first + stride`, and so on.
class Random {
 public:
  explicit Random(uint64_t first, uint64_t stride = kGoldenRatio) : next_(first), stride_(stride) {}

  int below(size_t limit) {
    return (mix(std::exchange(next_, next_ + stride_)) >> 32) * limit >> 32;
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (size_t left = items.size(); left > 1; --left)
      std::swap(items[left - 1], items[below(left)]);
  }

 private:
  uint64_t next_, stride_;
};
