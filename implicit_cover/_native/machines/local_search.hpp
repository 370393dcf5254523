// Large-neighbourhood search: take some related states out of a cover, and let a short branch and
// bound put them back in no more classes than before.
#pragma once

#include "merging.hpp"

class LocalSearch {
 public:
  LocalSearch(const Behaviour& behaviour, uint32_t seed)
      : behaviour_(behaviour), merging_(behaviour, seed), random_(seed) {}

  // Walks from `cover` until it is smaller or the steps are used up.
  Classes walk(Classes cover, int64_t steps) {
    size_t before = cover.size();
    int64_t deadline = merging_.steps() + steps;
    while (cover.size() == before && merging_.steps() < deadline) {
      merging_.start(loosened(cover), 1 + below(4));
      int64_t repair_deadline = merging_.steps() + repair_steps();
      for (int most = static_cast<int>(cover.size());; most = static_cast<int>(cover.size()) - 1) {
        Classes found =
            merging_.resume(most, repair_deadline - merging_.steps()).value_or(Classes{});
        if (found.empty()) break;
        cover = std::move(found);
      }
    }
    return cover;
  }

 private:
  int below(size_t limit) { return static_cast<int>(random_() % limit); }

  int64_t repair_steps() { return int64_t{1000} * behaviour_.states() << below(4); }

  Classes loosened(Classes cover) {
    std::vector<bool> is_loose(behaviour_.states());
    std::vector<int> loose;
    auto loosen = [&](int state) {
      if (state < 0 || is_loose[state]) return;
      is_loose[state] = true;
      loose.push_back(state);
    };
    for (int classes = 1 + below(3); classes > 0; --classes) {
      for (int state : cover[below(cover.size())]) loosen(state);
    }
    // A state cannot move far unless those that it leads to may move as well.
    size_t wanted = loose.size() + below(behaviour_.states());
    for (size_t at = 0; at < loose.size() && loose.size() < wanted; ++at) {
      for (int target : behaviour_.successors[loose[at]]) loosen(target);
      if (below(2)) loosen(below(behaviour_.states()));
    }
    for (auto& states : cover) std::erase_if(states, [&](int state) { return is_loose[state]; });
    std::erase_if(cover, [](const auto& states) { return states.empty(); });
    return cover;
  }

  const Behaviour& behaviour_;
  Merging merging_;
  std::mt19937 random_;
};
