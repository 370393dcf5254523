// A machine's rows under codes that can change.
//
// A cube is the set of its literals: 2v says that variable v is 0, and 2v + 1 that it is 1. The
// code bits are the first variables, and the first outputs.
#pragma once

#include <algorithm>
#include <cassert>
#include <string>
#include <tuple>
#include <vector>

#include "bits.hpp"
#include "meter.hpp"

// Inputs, state, next state or -1, and outputs.
using Transition = std::tuple<std::string, int, int, std::string>;

struct Machine {
  int states, inputs, outputs, bits;
  std::vector<Transition> transitions;
};

// The opposite of each literal.
template <class Set>
Set negated(Set literals) {
  constexpr Word kEven = 0x5555555555555555;
  for (Word& word : literals.words) word = (word & kEven) << 1 | (word >> 1 & kEven);
  return literals;
}

template <class Set>
Set literals_of(std::string_view cube, int first_variable) {
  Set literals;
  for (int at = 0; at < std::ssize(cube); ++at) {
    if (cube[at] != '-') literals.flip(2 * (first_variable + at) + (cube[at] == '1'));
  }
  return literals;
}

template <class Set>
Set positions_of(char value, std::string_view text, int first) {
  Set positions;
  for (int at = 0; at < std::ssize(text); ++at) {
    if (text[at] == value) positions.flip(first + at);
  }
  return positions;
}

template <class Set>
class Rows {
 public:
  struct Row {
    Set inputs, ones, zeros;
    int state;
  };

  // Each state starts with the code 0.
  Rows(const Machine& machine, Meter& meter)
      : literals_(2 * (machine.bits + machine.inputs)),
        meter_(meter),
        states_(machine.states),
        compatible_((machine.transitions.size() + 63) / 64 * literals_),
        present_((machine.transitions.size() + 63) / 64) {
    for (int at = 2 * machine.bits; at < literals_; ++at) input_literals_.flip(at);
    const std::string zero(machine.bits, '0');
    for (State& state : states_) state.cube = literals_of<Set>(zero, 0);
    for (const auto& [inputs, state, target, outputs] : machine.transitions) {
      const int id = size();
      Row row{literals_of<Set>(inputs, machine.bits), positions_of<Set>('1', outputs, machine.bits),
              positions_of<Set>('0', outputs, machine.bits), state};
      states_[state].leaving.push_back(id);
      if (target >= 0) {
        states_[target].arriving.push_back(id);
        row.zeros = row.zeros | positions_of<Set>('0', zero, 0);
      }
      const Set excluded = negated(row.inputs | states_[state].cube);
      for (int literal = 0; literal < literals_; ++literal) {
        if (!excluded.has(literal)) toggle(id, literal);
      }
      present_[id / 64] |= Word{1} << id % 64;
      rows_.push_back(row);
    }
  }

  int size() const { return static_cast<int>(rows_.size()); }
  const Row& operator[](int id) const { return rows_[id]; }
  const Set& input_literals() const { return input_literals_; }
  const Set& code(int state) const { return states_[state].code; }
  const Set& code_cube(int state) const { return states_[state].cube; }
  const std::vector<int>& arriving(int state) const { return states_[state].arriving; }

  void flip_code_bits(int state, const Set& bits) {
    State& own = states_[state];
    own.code = own.code ^ bits;
    bits.for_each([&](int bit) {
      for (int literal : {2 * bit, 2 * bit + 1}) {
        own.cube.flip(literal);
        for (int id : own.leaving) toggle(id, literal);
      }
    });
    for (int id : own.arriving) {
      rows_[id].ones = rows_[id].ones ^ bits;
      rows_[id].zeros = rows_[id].zeros ^ bits;
    }
    meter_.add(std::ssize(own.leaving) + std::ssize(own.arriving));
  }

  // The outputs that are 0 somewhere in the cube. The list is cut short once it meets `fatal`.
  Set zeros_in(const Set& cube, const Set& fatal) const {
    std::array<int, 8 * sizeof(Set)> literals;
    int count = 0;
    cube.for_each([&](int literal) { literals[count++] = literal; });
    Set zeros;
    for (size_t block = 0; block < present_.size(); ++block) {
      const Word* compatible = compatible_.data() + block * literals_;
      Word meeting = present_[block];
      for (int at = 0; at < count; ++at) meeting &= compatible[literals[at]];
      meter_.add(2 + count / 4);
      for (; meeting; meeting &= meeting - 1) {
        zeros = zeros | rows_[64 * block + std::countr_zero(meeting)].zeros;
        if (zeros & fatal) return zeros;
      }
    }
    return zeros;
  }

 private:
  struct State {
    Set code, cube;
    std::vector<int> leaving, arriving;
  };

  void toggle(int id, int literal) {
    compatible_[static_cast<size_t>(id / 64) * literals_ + literal] ^= Word{1} << id % 64;
  }

  int literals_;
  Set input_literals_;
  Meter& meter_;
  std::vector<State> states_;
  std::vector<Row> rows_;
  std::vector<Word> compatible_;  // for each 64 rows and each literal, the rows that allow it
  std::vector<Word> present_;     // which of each 64 rows exist
};
