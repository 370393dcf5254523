// The passes of two-level minimization over a cover (Brayton et al. 1984; Rudell and
// Sangiovanni-Vincentelli 1987). The cover is valid at each pause, so a pass may be stopped.
#pragma once

#include "function.hpp"

// The numbers of the cubes, from the smallest cube up. Ties are broken at random.
inline std::vector<int> by_size(Function& function, const CubeSet& cover) {
  std::vector<int> ids = cover.ids(), sizes(cover.slots());
  for (int id : ids) sizes[id] = bit_count(cover[id]);
  function.random.shuffle(ids);
  std::ranges::stable_sort(ids, {}, [&](int id) { return sizes[id]; });
  return ids;
}

// Adds primes until all that must be covered in `whole` is.
inline void fill(Function& function, CubeSet& cover, CubeView whole) {
  constexpr size_t kShortList = 64;  // a longer one is split, and not searched again for each prime
  const Space& space = function.space;
  for (std::vector<Cube> waiting{copy_of(whole)}; !waiting.empty();) {
    function.focus(waiting.back(), cover);
    const Cube* gap = function.any_gap();
    if (!gap) {
      waiting.pop_back();
      continue;
    }
    const Cube found = *gap;
    const bool is_crowded = function.neighbours() > kShortList;
    cover.add(function.expand(found, space.full));
    const auto splits = [&](const Variable& each) { return each.has_more(waiting.back(), found); };
    const auto variable = std::ranges::find_if(space.variables, splits);
    if (!is_crowded || variable == space.variables.end()) continue;
    Cube side = waiting.back();
    variable->assign(side, found);
    variable->remove(waiting.back(), found);
    waiting.push_back(std::move(side));
  }
}

// Makes each cube a prime that swallows as many others as it can.
inline void expand(Function& function, CubeSet& cover) {
  std::vector<int> swallowed;
  std::vector<bool> is_prime(cover.slots());
  for (int id : by_size(function, cover)) {
    if (!cover.holds(id)) continue;
    const auto gather = [&](CubeView reach, std::vector<Target>& targets) {
      cover.for_each_meeting(reach, [&](int other) {
        if (!is_prime[other]) targets.push_back({cover[other], 1});
      });
    };
    cover.replace(id, function.expand(cover[id], function.space.full, gather));
    is_prime[id] = true;
    swallowed.clear();
    cover.for_each_meeting(cover[id], [&](int other) {
      if (other != id && contains(cover[id], cover[other])) swallowed.push_back(other);
    });
    for (int other : swallowed) cover.erase(other);
  }
}

inline void drop_redundant(Function& function, CubeSet& cover) {
  for (int id : by_size(function, cover)) {
    function.focus(cover[id], cover, id);
    if (!function.any_gap()) cover.erase(id);
  }
}

// Shrinks a cube, in these variables, to what the others leave to it. It may vanish.
inline void shrink(Function& function, CubeSet& cover, int id,
                   std::span<const Variable> variables) {
  function.focus(cover[id], cover, id);
  const Cube& hull = function.span_gaps(variables, [](CubeView) {});
  if (!bit_count(hull)) return cover.erase(id);
  Cube smaller = copy_of(cover[id]);
  for (const Variable& variable : variables) variable.assign(smaller, hull);
  cover.replace(id, smaller);
}

// Shrinks each cube, so that the next expansion can take it elsewhere.
inline void reduce(Function& function, CubeSet& cover) {
  std::vector<int> ids = cover.ids();
  function.random.shuffle(ids);
  for (int id : ids) shrink(function, cover, id, function.space.variables);
}

// Afterwards no cube can lose an output or gain an input value.
inline void tidy(Function& function, CubeSet& cover) {
  const Space& space = function.space;
  std::vector<bool> is_largest(cover.slots());
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (int id : by_size(function, cover)) {
      const int before = bit_count(cover[id]);
      shrink(function, cover, id, {&space.outputs(), 1});
      if (bit_count(cover[id]) < before) is_largest[id] = false;
    }
    // A cube that feeds fewer outputs may grow, and may then take over from another.
    for (int id : cover.ids()) {
      if (is_largest[id]) continue;
      Cube limit = space.full;
      space.outputs().assign(limit, cover[id]);
      const Cube& larger = function.expand(cover[id], limit);
      has_grown |= !contains(cover[id], larger);
      cover.replace(id, larger);
      is_largest[id] = true;
    }
  }
}
