// The tautology test, with a witness: a part of a cube that none of some other cubes meets.
//
// This is the unate recursion of Brayton et al. (1984). A gap satisfies the negation of each cube,
// so the unit rule and the branching weights of a SAT solver apply too.
#pragma once

#include "meter.hpp"
#include "space.hpp"

class GapFinder {
 public:
  GapFinder(const Space& space, Meter& meter)
      : space_(space), meter_(meter), weights_(2 * space.binary) {}

  void clear() { cubes_.clear(), given_ = 0; }
  void add(CubeView cube) { cubes_.resize(given_++), cubes_.push_back(cube.data()); }
  size_t size() const { return given_; }

  // Narrows `cube` to a gap, or returns false if the cubes cover it.
  bool narrow(Cube& cube) {
    cubes_.resize(given_);
    return search(cube, 0, given_, 0);
  }

 private:
  enum class Finding { kCovered, kNarrowed, kStuck };

  struct Frame {
    Cube lacked;  // the parts of the cube that some listed cube lacks
    Cube before;  // the cube before a branch
  };

  CubeView listed(size_t at) const { return {cubes_[at], space_.full.size()}; }

  // The cubes that may matter are `from` to `to` - 1. Shorter lists are stacked behind them.
  bool search(Cube& cube, size_t from, size_t to, size_t depth) {
    if (depth == frames_.size()) frames_.emplace_back();
    meter_.pause();
    for (const size_t start = to;;) {
      meter_.add(5 + 3 * (to - from));
      cubes_.resize(std::max(cubes_.size(), start + to - from));
      size_t kept = start;
      for (size_t at = from; at < to; ++at) {
        cubes_[kept] = cubes_[at];
        kept += space_.meet(cube, listed(at));
      }
      if (kept == start) return true;
      from = start, to = kept;
      const Finding finding = simplify(cube, from, to, frames_[depth].lacked);
      if (finding == Finding::kCovered) return false;
      if (finding == Finding::kStuck) return branch(cube, from, to, depth);
    }
  }

  Finding simplify(Cube& cube, size_t from, size_t to, Cube& lacked) const {
    Finding finding = Finding::kStuck;
    lacked.assign(cube.size(), 0);
    for (size_t at = from; at < to; ++at) {
      int first = -1, last = -1;
      for (int word = 0; word < space_.words(); ++word) {
        if (const Word parts = cube[word] & ~cubes_[at][word]) {
          lacked[word] |= parts;
          if (first < 0) first = 64 * word + std::countr_zero(parts);
          last = 64 * word + 63 - std::countl_zero(parts);
        }
      }
      if (first < 0) return Finding::kCovered;
      if (space_.owners[first] == space_.owners[last]) {  // a gap must avoid it in this variable
        space_.owner(first).remove(cube, listed(at));
        finding = Finding::kNarrowed;
      }
    }
    if (finding == Finding::kNarrowed) return finding;
    // Where all cubes agree on a binary variable, the other value can only help.
    for (int word = 0; word < space_.words(); ++word) {
      const Word unate = 3 * ((lacked[word] ^ lacked[word] >> 1) & space_.zero_parts[word]);
      cube[word] &= ~unate | lacked[word];
      if (unate) finding = Finding::kNarrowed;
    }
    return finding;
  }

  bool branch(Cube& cube, size_t from, size_t to, size_t depth) {
    frames_[depth].before = cube;
    const auto holds_gap = [&](int part) {
      cube = frames_[depth].before;
      space_.owner(part).fix(cube, part);
      return search(cube, from, to, depth + 1);
    };
    if (const Variable* variable = busiest_multi_valued(cube, from, to)) {
      // A value that every cube has is covered if any other is.
      for (int part = variable->first; part < variable->end; ++part) {
        if (has(frames_[depth].lacked, part) && holds_gap(part)) return true;
      }
      return false;
    }
    const int part = best_binary_part(cube, from, to, frames_[depth].lacked);
    return holds_gap(part) || holds_gap(part ^ 1);
  }

  const Variable* busiest_multi_valued(CubeView cube, size_t from, size_t to) const {
    const Variable* busiest = nullptr;
    int most = 0;
    for (const Variable& variable : space_.multi_valued()) {
      int count = 0;
      for (size_t at = from; at < to; ++at) count += variable.has_more(cube, listed(at));
      if (count > most) most = count, busiest = &variable;
    }
    return busiest;
  }

  // The value that rules out the largest cubes, of the variable that tells them apart best.
  int best_binary_part(CubeView cube, size_t from, size_t to, CubeView lacked) {
    for (size_t at = from; at < to; ++at) {
      parts_.clear();
      for (int word = 0; word < space_.words(); ++word) {
        for_each_bit(cube[word] & ~cubes_[at][word], 64 * word,
                     [&](int part) { parts_.push_back(part); });
      }
      meter_.add(std::ssize(parts_));
      const int64_t weight = int64_t{1} << std::max<int64_t>(32 - std::ssize(parts_), 0);
      for (int part : parts_) weights_[part] += weight;
    }
    int best = -1;
    int64_t most = 0;
    for (int word = 0; word < space_.words(); ++word) {
      for_each_bit(lacked[word] & space_.zero_parts[word], 64 * word, [&](int part) {
        const int64_t zero = std::exchange(weights_[part], 0);
        const int64_t one = std::exchange(weights_[part + 1], 0);
        if (zero + one > most) most = zero + one, best = part + (one > zero);
      });
    }
    assert(best >= 0);
    return best;
  }

  const Space& space_;
  Meter& meter_;
  std::vector<const Word*> cubes_;
  size_t given_ = 0;
  std::vector<Frame> frames_;
  std::vector<int64_t> weights_;  // all 0 between calls
  std::vector<int> parts_;
};
