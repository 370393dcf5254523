// Work is counted in ticks and never timed, so that runs repeat.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

class Meter {
 public:
  // Gets the work since its last call, in rough seconds. It throws if the search is over.
  std::function<void(double)> report;

  explicit Meter(std::function<void(double)> spend = nullptr, double seconds_per_tick = 1e-9,
                 int64_t ticks_per_report = 500'000)
      : report(std::move(spend)),
        seconds_per_tick_(seconds_per_tick),
        ticks_per_report_(ticks_per_report) {}

  void add(int64_t ticks) { ticks_ += ticks; }
  int64_t ticks() const { return ticks_; }
  double work() const { return seconds_per_tick_ * static_cast<double>(ticks_); }

  // Lets other engines take a turn now and then.
  void pause() {
    if (ticks_ - reported_ < ticks_per_report_ || !report) return;
    report(seconds_per_tick_ * static_cast<double>(ticks_ - std::exchange(reported_, ticks_)));
  }

 private:
  double seconds_per_tick_;
  int64_t ticks_per_report_, ticks_ = 0, reported_ = 0;
};
