// What makes a run repeatable: work that is counted in steps, and seeded random choices.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

class Meter {
 public:
  // Gets the work since its last call, in rough seconds. It may throw to stop the run.
  std::function<void(double)> report;

  void add(int64_t steps) { steps_ += steps; }
  double work() const { return kSecondsPerStep * static_cast<double>(steps_); }

  // Call it only where the cover is whole.
  void pause() {
    if (steps_ - reported_ < kStepsPerReport || !report) return;
    report(kSecondsPerStep * static_cast<double>(steps_ - std::exchange(reported_, steps_)));
  }

 private:
  static constexpr double kSecondsPerStep = 4e-9;        // a step is one look at a cube or a block
  static constexpr int64_t kStepsPerReport = 2'000'000;  // about a hundred times a second

  int64_t steps_ = 0, reported_ = 0;
};

// SplitMix64. The standard library's distributions differ between platforms.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  size_t below(size_t count) {
    uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (bits >> 32) * count >> 32;
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (size_t left = items.size(); left > 1; --left)
      std::swap(items[left - 1], items[below(left)]);
  }

 private:
  uint64_t state_;
};
