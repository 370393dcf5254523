// Work is counted in steps and never timed, so that runs repeat.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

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
