// What an engine reports to, and how it shares out its work.
#pragma once

#include "matrix.hpp"
#include "meter.hpp"
#include "random.hpp"

class Goal {
 public:
  virtual ~Goal() = default;
  // Only covers that cost less than this are wanted.
  virtual Cost upper() const = 0;
  // The best cover so far, if it is known. It may cost more than `upper`.
  virtual std::vector<uint8_t> best() const { return {}; }
  virtual void offer(Cost cost, std::span<const int> chosen) = 0;
  // No cover costs less than both `lower` and `upper()`.
  virtual void prove(Cost lower) = 0;
  // Takes over the covers in which these literals hold, and which cost `lower` or more. If it
  // returns false, the engine must search them itself.
  virtual bool defer(std::span<const Literal>, Cost /* lower */) { return false; }
};

// Limits a technique: it may use a small share of all work, and more for each success.
class WorkBudget {
 public:
  WorkBudget(int64_t free_ticks, double share) : credit_(free_ticks), share_(share) {}

  // The ticks that it may use now.
  int64_t left(const Meter& meter) const {
    return credit_ + static_cast<int64_t>(share_ * static_cast<double>(meter.ticks()));
  }
  void charge(int64_t ticks) { credit_ -= ticks; }
  void reward(int64_t ticks) { credit_ += ticks; }

 private:
  int64_t credit_;
  double share_;
};

// The seed is hashed first, or the sequences of neighbouring seeds would be shifts of each other.
inline Random random_for(uint64_t seed) { return Random(mix(seed) + 1, 1); }
