// The heuristic minimizer: passes that find a good cover, a walk that improves it, and a bound.
#pragma once

#include <optional>

#include "independent.hpp"
#include "passes.hpp"
#include "spelling.hpp"
#include "walk.hpp"

class Minimizer {
 public:
  Minimizer(const Pla& pla, uint64_t seed)
      : function_(Space(pla.binary, pla.sizes), seed),
        cover_(function_.space, function_.meter),
        unlisted_(describe(pla, function_, cover_)) {}

  Meter& meter() { return function_.meter; }
  // False until the outputs whose 1s the PLA does not list are covered.
  bool has_cover() const { return unlisted_.empty(); }
  int size() const { return cover_.size(); }

  std::vector<Term> terms() const { return spelled(function_.space, cover_); }

  // Goes on from another valid cover.
  void adopt(std::span<const TermView> terms) {
    walk_.reset();
    unlisted_.clear();
    cover_ = CubeSet(function_.space, function_.meter);
    for (const TermView& term : terms) {
      if (const auto cube = cube_of(function_.space, term)) cover_.add(*cube);
    }
  }

  // A prime around each implicant that no earlier one holds. It grows one variable after another.
  std::vector<Term> primes_around(std::span<const TermView> terms) {
    const Space& space = function_.space;
    CubeSet primes(space, function_.meter);
    for (const TermView& term : terms) {
      auto cube = cube_of(space, term);
      if (!cube || !function_.is_implicant(*cube)) continue;
      bool is_held = false;
      primes.for_each_meeting(*cube, [&](int id) { is_held |= contains(primes[id], *cube); });
      if (is_held) continue;
      for (Cube limit = *cube; const Variable& variable : space.variables) {
        variable.assign(limit, space.full);
        cube = function_.expand(*cube, limit);
      }
      primes.add(*cube);
    }
    return spelled(space, primes);
  }

  // Expands and reduces, until `patience` rounds in a row have gained nothing.
  void descend(int patience) {
    walk_.reset();
    if (size() > kLongInput) drop_redundant(function_, cover_);
    expand(function_, cover_);
    for (; !unlisted_.empty(); unlisted_.pop_back()) fill(function_, cover_, unlisted_.back());
    drop_redundant(function_, cover_);
    for (int fruitless = 0; fruitless < patience && size() > 1;) {
      const int before = size();
      reduce(function_, cover_);
      expand(function_, cover_);
      drop_redundant(function_, cover_);
      fruitless = size() < before - before / kSlightGain ? 0 : fruitless + 1;
    }
  }

  // Searches locally for a smaller cover.
  void walk(int64_t steps) {
    if (!has_cover()) descend(0);
    Walk& walk = started_walk();
    walk.list_points_if_cheap();
    for (; steps > 0 && size() > std::max(independent_.size(), 1); --steps) walk.step();
  }

  // No cover has fewer terms. Each try may find one more independent point.
  int bound(int64_t tries) {
    const CubeSet& points = started_walk().points();
    if (!independent_.size()) independent_.choose_among(points);
    for (; tries > 0 && independent_.size() < size() && points.size(); --tries) {
      independent_.try_near(points, cover_);
    }
    return independent_.size();
  }

  void tidy() {
    assert(has_cover());
    walk_.reset();
    ::tidy(function_, cover_);
  }

 private:
  // Dropping a cube is much quicker than expanding it, which matters from this many cubes on.
  static constexpr int kLongInput = 2000;
  // A round that saves less than one term in this many does worse than a walk would in its time.
  static constexpr int kSlightGain = 200;

  Walk& started_walk() { return walk_ ? *walk_ : walk_.emplace(function_, cover_); }

  Function function_;
  CubeSet cover_;
  std::vector<Cube> unlisted_;
  std::optional<Walk> walk_;
  IndependentPoints independent_{function_};
};
