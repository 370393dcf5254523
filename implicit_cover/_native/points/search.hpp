// Looks for a point that is in two unions of cubes, and outside a third.
#pragma once

#include <functional>
#include <optional>

#include "cubes.hpp"

using Cubes = std::vector<const Cube*>;

class PointSearch {
 public:
  // `poll` is called every few milliseconds, and may throw to stop the search.
  PointSearch(const Inputs& inputs, std::function<void()> poll)
      : inputs_(inputs), poll_(std::move(poll)) {}

  void count(size_t steps) {
    if ((steps_ += steps) < kStepsPerPoll) return;
    steps_ = 0;
    poll_();
  }

  // A cube of such points. Each half of a sorted list spans less of the space than the whole, and
  // so meets fewer of the other cubes.
  std::optional<Cube> find(const Cubes& first, const Cubes& second, const Cubes& outside) {
    if (first.size() < second.size()) return find(second, first, outside);
    if (second.empty()) return std::nullopt;
    Cube region = hull(first);
    std::ranges::transform(region, hull(second), region.begin(), std::bit_and{});
    if (!inputs_.meet(region, region)) return std::nullopt;
    const Cubes near = meeting(outside, region);
    if (first.size() == 1) return gap(region, near);
    const Cubes others = meeting(second, region);
    const auto middle = first.begin() + first.size() / 2;
    if (auto found = find({first.begin(), middle}, others, near)) return found;
    return find({middle, first.end()}, others, near);
  }

  // The same on whole truth tables, for binary inputs. On many cubes of few inputs, that is up to
  // fifty times as fast.
  std::optional<Cube> find_in_tables(const Cubes& first, const Cubes& second,
                                     const Cubes& outside) {
    const auto firsts = table_of(first), seconds = table_of(second), others = table_of(outside);
    for (size_t word = 0; word < firsts.size(); ++word) {
      if (const uint64_t found = firsts[word] & seconds[word] & ~others[word]) {
        const size_t number = 64 * word + std::countr_zero(found);
        Cube point = *first[0];
        for (size_t at = 0; at < inputs_.count(); ++at)
          inputs_.fix(point, 3 * at + (number >> at & 1));
        return point;
      }
    }
    return std::nullopt;
  }

 private:
  static constexpr size_t kStepsPerPoll = 1 << 20;

  // The first six inputs choose a bit, and the others a word.
  std::vector<uint64_t> table_of(const Cubes& cubes) {
    std::vector<uint64_t> table(((size_t{1} << inputs_.count()) + 63) / 64);
    for (const Cube* cube : cubes) {
      uint64_t bits = 1, ones = 0, free = 0, choice = 0;
      for (size_t at = 0; at < inputs_.count(); ++at) {
        const uint64_t zero = has(*cube, 3 * at), one = has(*cube, 3 * at + 1);
        if (at < 6) bits = zero * bits | one * bits << (1 << at);
        ones |= (one & ~zero) << at >> 6, free |= (one & zero) << at >> 6;
      }
      do table[ones | choice] |= bits;
      while ((choice = (choice - free) & free));
      count(inputs_.count() + (size_t{1} << std::popcount(free)));
    }
    return table;
  }

  Cube hull(const Cubes& cubes) {
    Cube around = *cubes[0];
    for (const Cube* cube : cubes) {
      std::ranges::transform(around, *cube, around.begin(), std::bit_or{});
    }
    count(cubes.size() * around.size());
    return around;
  }

  Cubes meeting(Cubes cubes, const Cube& region) {
    count(cubes.size() * region.size());
    size_t kept = 0;
    for (const Cube* cube : cubes) {  // This has no branch, which would be mispredicted.
      cubes[kept] = cube;
      kept += inputs_.meet(*cube, region);
    }
    cubes.resize(kept);
    return cubes;
  }

  // Splits the cube until, in each piece, one of those that meet it holds it, or none is left.
  std::optional<Cube> gap(const Cube& whole, const Cubes& near) {
    for (std::vector waiting{std::pair(whole, near)}; !waiting.empty();) {
      const auto [cube, live] = std::move(waiting.back());
      waiting.pop_back();
      if (live.empty()) return cube;
      const auto holds_it = [&piece = cube](const Cube* own) { return contains(*own, piece); };
      if (std::ranges::any_of(live, holds_it)) continue;
      for (const Cube& piece : pieces(cube, live))
        waiting.emplace_back(piece, meeting(live, piece));
    }
    return std::nullopt;
  }

  // If the cube has a gap, then so has one of these.
  std::vector<Cube> pieces(const Cube& cube, const Cubes& live) {
    // How many cubes lack each value, and how many lack any value of each input.
    std::vector<size_t> lacking(inputs_.input_of.size()), concerned(inputs_.count());
    for (const Cube* own : live) {
      size_t last = SIZE_MAX;
      for (size_t word = 0; word < cube.size(); ++word) {
        for (uint64_t bits = cube[word] & ~(*own)[word]; bits; bits &= bits - 1) {
          const size_t bit = 64 * word + std::countr_zero(bits), input = inputs_.input_of[bit];
          ++lacking[bit];
          concerned[input] += input != last;
          last = input;
        }
      }
    }
    count(lacking.size() * (1 + live.size() / 8));
    // If all cubes that an input concerns lack one value, a gap can always move to that value.
    Cube narrowed = cube;
    for (size_t bit = 0; bit < lacking.size(); ++bit) {
      const bool all_lack_it = lacking[bit] && lacking[bit] == concerned[inputs_.input_of[bit]];
      if (all_lack_it && has(narrowed, bit)) inputs_.fix(narrowed, bit);
    }
    if (narrowed != cube) return {narrowed};
    std::vector<Cube> sides;
    const size_t busiest = std::ranges::max_element(concerned) - concerned.begin();
    for (size_t bit = inputs_.starts[busiest]; bit < inputs_.starts[busiest + 1]; ++bit) {
      if (has(cube, bit)) inputs_.fix(sides.emplace_back(cube), bit);
    }
    return sides;
  }

  const Inputs& inputs_;
  std::function<void()> poll_;
  size_t steps_ = 0;
};
