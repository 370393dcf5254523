// Between the lines of a PLA and cubes.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "function.hpp"

// Inputs and outputs. A binary input is 0, 1 or -, and any other has a 0 or 1 for each value.
using Term = std::pair<std::string, std::string>;
using TermView = std::pair<std::string_view, std::string_view>;

// The points that are in a term with one of the first characters for an output, and in none with
// one of the second. A * stands for all points.
using Characters = std::pair<std::string_view, std::string_view>;

struct Pla {
  int binary;
  std::vector<int> sizes;  // of the multi-valued inputs, and then the number of outputs
  std::span<const TermView> terms;
  std::vector<std::pair<Characters, Characters>> outputs;  // where each must be 1, and where 0
};

// The term's cube, with no output yet.
inline Cube inputs_of(const Space& space, const TermView& term) {
  const auto [inputs, outputs] = term;
  if (std::ssize(inputs) != space.outputs().first - space.binary ||
      std::ssize(outputs) != space.parts() - space.outputs().first) {
    throw std::invalid_argument("a term has the wrong length");
  }
  Cube cube(space.words());
  for (int at = 0; at < space.binary; ++at) {
    const Word values = Word{inputs[at] != '1'} | Word{inputs[at] != '0'} << 1;
    cube[at / 32] |= values << 2 * (at % 32);
  }
  for (int at = space.binary; at < std::ssize(inputs); ++at) {
    if (inputs[at] != '0') raise(cube, space.binary + at);
  }
  return cube;
}

// Gives the cube just the outputs that `is_fed` accepts, and tells whether it has any point.
template <class Predicate>
bool feed(const Space& space, Cube& cube, Predicate is_fed) {
  const Variable& outputs = space.outputs();
  outputs.remove(cube, space.full);
  for (int part = outputs.first; part < outputs.end; ++part) {
    if (is_fed(part - outputs.first)) raise(cube, part);
  }
  return space.meet(cube, space.full);
}

// With the outputs that have a 1, unless it then has no point.
inline std::optional<Cube> cube_of(const Space& space, const TermView& term) {
  Cube cube = inputs_of(space, term);
  if (!feed(space, cube, [&](int at) { return term.second[at] == '1'; })) return std::nullopt;
  return cube;
}

inline std::vector<Term> spelled(const Space& space, const CubeSet& cubes) {
  std::vector<Term> terms;
  for (int id : cubes.ids()) {
    auto& [inputs, outputs] = terms.emplace_back();
    for (int at = 0; at < space.binary; ++at)
      inputs += "?01-"[cubes[id][at / 32] >> 2 * (at % 32) & 3];
    for (int part = 2 * space.binary; part < space.parts(); ++part) {
      (part < space.outputs().first ? inputs : outputs) += "01"[has(cubes[id], part)];
    }
  }
  return terms;
}

// Fills the function, and `cover` with the PLA's own terms. Returns the cubes in which these leave
// points uncovered.
inline std::vector<Cube> describe(const Pla& pla, Function& function, CubeSet& cover) {
  const Space& space = function.space;
  Region &care = function.care, &hidden = function.hidden_off;
  const std::array lists{&cover,        &care.inside,   &care.outside,
                         &function.off, &hidden.inside, &hidden.outside};
  // For each output and each character, the lists that a term joins, as bits.
  std::vector<std::array<uint8_t, 256>> joined(pla.sizes.back());
  for (size_t at = 0; at < joined.size(); ++at) {
    const auto [on, not_on] = pla.outputs.at(at).first;
    const auto [off, not_off] = pla.outputs[at].second;
    const bool is_hidden =
        std::ranges::any_of(pla.terms, [at, own = not_off](const TermView& term) {
          return own.find(term.second.at(at)) != own.npos;
        });
    // If all unnamed points are 0s, an implicant has only 1s and don't cares. One cube says that.
    const std::string_view cared = on == "1" && off == "*" ? off : on, none;
    for (int bit = 1; auto own : {on == "*" ? none : on, cared, not_on, is_hidden ? none : off,
                                  is_hidden ? off : none, not_off}) {
      for (unsigned char character : own) joined[at][character] |= bit;
      bit *= 2;
    }
  }
  std::vector<int> own(joined.size());
  const auto enter = [&](Cube cube, std::string_view values) {
    int any = 0;
    for (size_t at = 0; at < own.size(); ++at) any |= own[at] = joined[at][uint8_t(values[at])];
    for (int bit = 1; CubeSet* list : lists) {
      if (any & bit && feed(space, cube, [&](int at) { return own[at] & bit; })) list->add(cube);
      bit *= 2;
    }
  };
  for (const TermView& term : pla.terms) enter(inputs_of(space, term), term.second);
  enter(space.full, std::string(own.size(), '*'));
  Cube unlisted = space.full;
  if (!feed(space, unlisted, [&](int at) { return pla.outputs[at].first.first == "*"; })) return {};
  return {unlisted};
}
