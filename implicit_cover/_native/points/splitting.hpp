// Checks an output of any width, by splitting each cube until another holds it or none meets it.
#pragma once

#include <optional>
#include <unordered_set>

#include "terms.hpp"

// Some cubes. For each value there is a mask of those that allow it.
class CubeMasks {
 public:
  CubeMasks(const Inputs& inputs, std::vector<std::string_view> listed, StepCounter& counter)
      : cubes(std::move(listed)),
        inputs_(inputs),
        counter_(counter),
        words_(cubes.size() / 64 + 1),
        allowing_(inputs.values() * words_),
        all_(words_) {
    for (size_t at = 0; at < cubes.size(); ++at) {
      all_[at / 64] |= uint64_t{1} << at % 64;
      for (size_t value = 0; value < inputs.values(); ++value) {
        allowing_[value * words_ + at / 64] |= uint64_t{inputs.allows(cubes[at], value)} << at % 64;
      }
      counter.add(inputs.values());
    }
  }

  const std::vector<std::string_view> cubes;

  std::span<const uint64_t> allowing(size_t value) const {
    return std::span(allowing_).subspan(value * words_, words_);
  }

  Bits meeting(std::string_view cube) const {
    Bits met = all_;
    for (size_t input = 0; input < inputs_.binary; ++input) {
      if (cube[input] != '-') keep(met, allowing(2 * input + (cube[input] == '1')));
    }
    for (size_t input = inputs_.binary; input < inputs_.count(); ++input) {
      Bits some(words_);
      for (size_t value = inputs_.first_values[input]; value < inputs_.first_values[input + 1];
           ++value) {
        if (inputs_.allows(cube, value))
          std::ranges::transform(some, allowing(value), some.begin(), std::bit_or{});
      }
      keep(met, some);
    }
    counter_.add(words_ * inputs_.count() / 2);
    return met;
  }

  // A point of the cube that none of ours holds.
  std::optional<std::string> gap_in(std::string_view whole) const {
    std::vector<std::string_view> near;
    const Bits met = meeting(whole);
    for (size_t word = 0; word < words_; ++word) {
      for_each_one(met[word], 64 * word, [&](size_t at) { near.push_back(cubes[at]); });
    }
    if (std::ranges::any_of(near, [&](auto cube) { return holds(cube, whole); }))
      return std::nullopt;
    return CubeMasks(inputs_, std::move(near), counter_).search(std::string(whole));
  }

 private:
  static void keep(Bits& mask, std::span<const uint64_t> others) {
    std::ranges::transform(mask, others, mask.begin(), std::bit_and{});
  }

  bool holds(std::string_view outer, std::string_view inner) const {
    for (size_t at = 0; at < outer.size(); ++at) {
      if (outer[at] != inner[at] && outer[at] != (at < inputs_.binary ? '-' : '1')) return false;
    }
    return true;
  }

  void fix(std::string& cube, size_t value) const {
    const size_t input = inputs_.input_of[value], first = inputs_.first_values[input];
    if (input < inputs_.binary) {
      cube[input] = "01"[value % 2];
    } else {
      std::fill_n(cube.begin() + first - inputs_.binary, inputs_.first_values[input + 1] - first,
                  '0');
      cube[value - inputs_.binary] = '1';
    }
  }

  // What the live cubes say about one input, within a cube.
  struct Tally {
    size_t concerned = 0;                  // cubes that lack one of the cube's values
    std::optional<size_t> avoiding_value;  // a value that all of those lack
  };

  // `lacking` becomes the mask of the concerned cubes.
  Tally tally(std::string_view cube, size_t input, const Bits& live, Bits& lacking) const {
    const size_t first = inputs_.first_values[input], end = inputs_.first_values[input + 1];
    std::ranges::fill(lacking, 0);
    for (size_t value = first; value < end; ++value) {
      if (!inputs_.allows(cube, value)) continue;
      for (size_t word = 0; word < words_; ++word)
        lacking[word] |= live[word] & ~allowing(value)[word];
    }
    Tally found;
    for (uint64_t word : lacking) found.concerned += word ? std::popcount(word) : 0;
    for (size_t value = first; value < end && found.concerned; ++value) {
      const auto is_apart = [](uint64_t one, uint64_t other) { return !(one & other); };
      if (inputs_.allows(cube, value) && std::ranges::equal(lacking, allowing(value), is_apart)) {
        found.avoiding_value = value;
      }
    }
    return found;
  }

  std::optional<std::string> search(std::string whole) const {
    std::vector<std::pair<std::string, Bits>> waiting{{std::move(whole), all_}};
    Bits lacking(words_), partial(words_);
    while (!waiting.empty()) {
      auto [cube, live] = std::move(waiting.back());
      waiting.pop_back();
      if (std::ranges::count(live, 0) == std::ssize(live)) return some_point(cube);
      counter_.add(inputs_.values() * (words_ + 2));
      // If all cubes that an input concerns lack one value, a gap can always move to that value.
      size_t busiest = 0, most = 0;
      bool is_narrowed = false;
      std::ranges::fill(partial, 0);
      for (size_t input = 0; input < inputs_.count(); ++input) {
        if (input < inputs_.binary && cube[input] != '-') continue;
        const auto [concerned, value] = tally(cube, input, live, lacking);
        std::ranges::transform(partial, lacking, partial.begin(), std::bit_or{});
        if (value) fix(cube, *value), keep(live, allowing(*value)), is_narrowed = true;
        if (concerned > most) most = concerned, busiest = input;
      }
      keep(partial, live);
      if (partial != live) continue;  // one of ours holds all of the cube
      if (is_narrowed) {
        waiting.emplace_back(std::move(cube), std::move(live));
        continue;
      }
      assert(most > 0);
      for (size_t value = inputs_.first_values[busiest]; value < inputs_.first_values[busiest + 1];
           ++value) {
        if (!inputs_.allows(cube, value)) continue;
        auto& [side, left] = waiting.emplace_back(cube, live);
        fix(side, value), keep(left, allowing(value));
      }
    }
    return std::nullopt;
  }

  // There is none if a multi-valued input is left without a value.
  std::optional<std::string> some_point(std::string cube) const {
    for (size_t input = 0; input < inputs_.count(); ++input) {
      size_t value = inputs_.first_values[input];
      while (value < inputs_.first_values[input + 1] && !inputs_.allows(cube, value)) ++value;
      if (value == inputs_.first_values[input + 1]) return std::nullopt;
      fix(cube, value);
    }
    return cube;
  }

  const Inputs& inputs_;
  StepCounter& counter_;
  size_t words_;
  Bits allowing_, all_;
};

class Splitting {
 public:
  Splitting(const Inputs& inputs, StepCounter& counter)
      : inputs_(inputs), counter_(counter), everything_(inputs.columns(), '1') {
    std::fill_n(everything_.begin(), inputs.binary, '-');
  }

  std::optional<Fault> fault(const Area& ones, const Area& zeros, const Selection& cover,
                             size_t output) {
    const Cubes given = cubes_of(cover, output);
    Cubes excused = cubes_of(ones.outside, output);
    excused.insert(excused.end(), given.begin(), given.end());
    if (auto point = gap(inside_of(ones, output), excused)) return Fault{*point, true};

    const Cubes allowed = cubes_of(zeros.outside, output);
    if (zeros.is_everything) {
      if (auto point = gap(given, allowed)) return Fault{*point, false};
      return std::nullopt;
    }
    const CubeMasks forbidden(inputs_, inside_of(zeros, output), counter_),
        exceptions(inputs_, allowed, counter_);
    for (std::string_view cube : given) {
      const Bits met = forbidden.meeting(cube);
      std::optional<std::string> point;
      for (size_t word = 0; word < met.size(); ++word) {
        for_each_one(met[word], 64 * word, [&](size_t at) {
          if (!point) point = exceptions.gap_in(shared(cube, forbidden.cubes[at]));
        });
      }
      if (point) return Fault{*point, false};
    }
    return std::nullopt;
  }

 private:
  using Cubes = std::vector<std::string_view>;

  Cubes cubes_of(const Selection& selection, size_t output) const {
    Cubes cubes;
    for (size_t line = 0; line < selection.lines.size(); ++line) {
      if (selection.has(line, output)) cubes.push_back(selection.lines[line].first);
    }
    counter_.add(selection.lines.size());
    return cubes;
  }

  Cubes inside_of(const Area& area, size_t output) const {
    return area.is_everything ? Cubes{everything_} : cubes_of(area.inside, output);
  }

  // A point of `inside` that is not in `outside`. Cubes that both have need no search.
  std::optional<std::string> gap(Cubes inside, const Cubes& outside) const {
    const std::unordered_set<std::string_view> listed(outside.begin(), outside.end());
    std::erase_if(inside, [&](std::string_view cube) { return listed.contains(cube); });
    counter_.add(20 * (inside.size() + outside.size()));
    if (inside.empty()) return std::nullopt;
    const CubeMasks masks(inputs_, outside, counter_);
    for (std::string_view cube : inside) {
      if (auto point = masks.gap_in(cube)) return point;
    }
    return std::nullopt;
  }

  std::string shared(std::string_view cube, std::string_view other) const {
    std::string both(cube);
    for (size_t at = 0; at < both.size(); ++at) {
      if (both[at] == (at < inputs_.binary ? '-' : '1')) both[at] = other[at];
    }
    return both;
  }

  const Inputs& inputs_;
  StepCounter& counter_;
  std::string everything_;
};
