// Several processes share one branch and bound without sending each other any table.
//
// Each member walks the same path of second branches, and so comes to the same first branches in
// the same order. Whoever comes to one first searches it. The path is the same for all because it
// sees only the upper bound that the team began with, and counts only its own work.
#pragma once

#include <sys/mman.h>

#include <atomic>
#include <new>

#include "../goal.hpp"

// Make it before the members are forked.
class Team {
 public:
  explicit Team(Cost first_upper) : first_upper(first_upper) {
    void* page =
        mmap(nullptr, sizeof(Counter), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (page == MAP_FAILED) throw std::bad_alloc();
    claimed_ = new (page) Counter(0);
  }
  Team(const Team&) = delete;
  ~Team() { munmap(claimed_, sizeof(Counter)); }

  // True for one member only. Each member asks for 0, 1, 2 and so on.
  bool claim(int64_t subtree) { return claimed_->compare_exchange_strong(subtree, subtree + 1); }

  const Cost first_upper;

 private:
  using Counter = std::atomic<int64_t>;
  static_assert(Counter::is_always_lock_free);
  Counter* claimed_;
};

// One member's goal on the shared path. It hands the member the subtrees that no other has taken.
class SubtreeQueue : public Goal {
 public:
  SubtreeQueue(Team& team, Goal& goal) : team_(team), goal_(goal) {}

  Cost upper() const override { return in_subtree_ ? goal_.upper() : team_.first_upper; }
  void offer(Cost cost, std::span<const int> chosen) override { goal_.offer(cost, chosen); }
  void prove(Cost lower) override {
    if (passed_ == 0) goal_.prove(lower);  // later, other members may still have subtrees open
  }

  // Searches the next subtree, unless another member has it.
  void take_next(auto search) {
    if (!team_.claim(passed_++)) return;
    in_subtree_ = true;
    search();
    in_subtree_ = false;
  }

 private:
  Team& team_;
  Goal& goal_;
  int64_t passed_ = 0;
  bool in_subtree_ = false;
};
