// Between the lines of a PLA and cubes.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "function.hpp"

// Inputs and outputs. A binary input is 0, 1 or -, and any other has a 0 or 1 for each value.
using Term = std::pair<std::string, std::string>;
using TermView = std::pair<std::string_view, std::string_view>;

struct Pla {
  int binary;
  std::vector<int> sizes;  // of the multi-valued inputs, and then the number of outputs
  std::span<const TermView> terms;
  std::string_view type;        // f, fd, fr, fdr, r or dr
  std::vector<int> complement;  // the outputs whose 0s are to be covered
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

inline Term spelled(const Space& space, CubeView cube) {
  Term term;
  for (int at = 0; at < space.binary; ++at)
    term.first += "?01-"[cube[at / 32] >> 2 * (at % 32) & 3];
  for (int part = 2 * space.binary; part < space.parts(); ++part) {
    (part < space.outputs().first ? term.first : term.second) += "01"[has(cube, part)];
  }
  return term;
}

// The lists that a term joins for one output, as bits.
enum Role {
  kCover = 1,          // the first cover
  kCare = 2,           // `care.inside`
  kNotCare = 4,        // `care.outside`
  kOff = 8,            // `off`
  kHiddenOff = 16,     // `hidden_off.inside`
  kNotHiddenOff = 32,  // `hidden_off.outside`
  kUnlisted = 64       // the cubes that the first cover may leave partly uncovered
};

// The roles of a term with each character, and of the whole space.
struct Roles {
  int one = 0, zero = 0, dash = 0, everything = 0;

  // A don't care wins over a 1, and a 0 wins over a don't care.
  Roles(std::string_view type, bool is_complement) {
    const auto lists = [&](char letter) { return type.find(letter) != type.npos; };
    const bool on = lists('f'), off = lists('r'), free = lists('d');
    if (on && off && !is_complement) {
      one = kCover | kCare, zero = kOff, dash = kNotCare;
    } else if (on && off) {
      zero = kCover | kCare, one = free ? kHiddenOff : kOff, dash = kNotHiddenOff;
    } else if (on != is_complement) {  // what must be covered is listed
      (on ? one : zero) = kCover | kNotHiddenOff | (on ? 0 : kCare);
      dash = kNotHiddenOff | (on ? kNotCare : 0);
      everything = kHiddenOff | (on ? kCare : 0);
    } else {  // what must be avoided is listed
      (on ? one : zero) = kNotCare | (on && free ? kHiddenOff : kOff);
      dash = kNotCare | (on ? kNotHiddenOff : 0);
      everything = kCare | kUnlisted;
    }
    if (!free) dash = 0;
  }

  int of(char value) const {
    return value == '1' ? one : value == '0' ? zero : value == '-' ? dash : 0;
  }
};

// Fills the function, and `cover` with the PLA's own terms. Returns the cubes in which these leave
// points uncovered.
inline std::vector<Cube> describe(const Pla& pla, Function& function, CubeSet& cover) {
  const Space& space = function.space;
  std::vector<Roles> roles;
  std::vector<bool> has_dash(pla.sizes.back());
  for (const TermView& term : pla.terms) {
    for (size_t at = 0; at < std::min(term.second.size(), has_dash.size()); ++at) {
      if (term.second[at] == '-') has_dash[at] = true;
    }
  }
  std::vector<bool> is_complement(has_dash.size());
  for (int output : pla.complement) is_complement.at(output) = true;
  std::string plain(pla.type);
  std::erase(plain, 'd');
  for (size_t at = 0; at < has_dash.size(); ++at) {
    roles.emplace_back(has_dash[at] ? pla.type : plain, is_complement[at]);
  }

  const std::pair<Role, CubeSet*> lists[] = {
      {kCover, &cover},
      {kCare, &function.care.inside},
      {kNotCare, &function.care.outside},
      {kOff, &function.off},
      {kHiddenOff, &function.hidden_off.inside},
      {kNotHiddenOff, &function.hidden_off.outside},
  };
  std::vector<int> own(roles.size());
  const auto enter = [&](Cube& cube) {
    int any = 0;
    for (int each : own) any |= each;
    for (const auto& list : lists) {
      const auto has_role = [&](int at) { return own[at] & list.first; };
      if (any & list.first && feed(space, cube, has_role)) list.second->add(cube);
    }
  };
  for (const TermView& term : pla.terms) {
    Cube cube = inputs_of(space, term);
    for (size_t at = 0; at < own.size(); ++at) own[at] = roles[at].of(term.second[at]);
    enter(cube);
  }
  Cube whole = space.full;
  std::ranges::transform(roles, own.begin(), &Roles::everything);
  enter(whole);
  if (!feed(space, whole, [&](int at) { return own[at] & kUnlisted; })) return {};
  return {whole};
}
