// The checker's own view of a PLA. It shares no code with the minimizer or the diagrams.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

using Bits = std::vector<uint64_t>;
using Line = std::pair<std::string_view, std::string_view>;  // inputs and outputs

template <class Visit>
void for_each_one(uint64_t word, size_t first, Visit visit) {
  for (; word; word &= word - 1) visit(first + std::countr_zero(word));
}

// Counts steps, and now and then lets the caller stop the check by throwing.
struct StepCounter {
  static constexpr uint64_t kStepsPerPoll = 1 << 21;  // a few milliseconds

  std::function<void()> poll;
  uint64_t steps = 0;

  void add(uint64_t more) {
    if ((steps += more) < kStepsPerPoll) return;
    steps = 0;
    poll();
  }
};

// A value is one of the two of a binary input, or one column of a multi-valued input.
struct Inputs {
  size_t binary;
  // The first value of each input, and then the number of values.
  std::vector<size_t> first_values;
  std::vector<size_t> input_of;  // The input that each value belongs to.

  Inputs(size_t binary_inputs, std::span<const size_t> sizes) : binary(binary_inputs) {
    for (size_t input = 0; input < binary + sizes.size(); ++input) {
      first_values.push_back(input_of.size());
      input_of.insert(input_of.end(), input < binary ? 2 : sizes[input - binary], input);
    }
    first_values.push_back(input_of.size());
  }

  size_t count() const { return first_values.size() - 1; }
  size_t values() const { return input_of.size(); }
  size_t columns() const { return values() - binary; }

  bool allows(std::string_view cube, size_t value) const {
    return value < 2 * binary ? cube[value / 2] != "10"[value % 2] : cube[value - binary] != '0';
  }
};

// The lines of one PLA that have one of some characters for the output at hand.
struct Selection {
  std::span<const Line> lines;
  std::string_view characters;

  bool has(size_t line, size_t output) const {
    const char value = lines[line].second[output];
    return std::ranges::find(characters, value) != characters.end();
  }
};

// The points of `inside`, or of the whole space, that are not in `outside`.
struct Area {
  bool is_everything;
  Selection inside, outside;
};

// Where an output must be 1, and where it must be 0.
inline std::pair<Area, Area> areas_of(std::span<const Line> lines, std::string_view type) {
  const auto lists = [&](char letter) { return type.find(letter) != type.npos; };
  const bool free = lists('d');
  const Area ones = lists('f') ? Area{false, {lines, "1"}, {lines, free ? "-" : ""}}
                               : Area{true, {lines, ""}, {lines, free ? "0-" : "0"}};
  const Area zeros = lists('r') ? Area{false, {lines, "0"}, {lines, ""}}
                                : Area{true, {lines, ""}, {lines, free ? "1-" : "1"}};
  return {ones, zeros};
}

// A point at which the cover is wrong for one output.
struct Fault {
  std::string point;
  bool is_missing;  // the cover lacks it; otherwise the cover must not have it
};
