// A lower bound: points of which no two lie in one implicant each need a term of their own.
//
// Such points are a clique, but `cliques/` cannot find it: each edge takes a tautology test, and
// the points move, so the graph is never built.
#pragma once

#include "function.hpp"

class IndependentPoints {
 public:
  explicit IndependentPoints(Function& function)
      : function_(function), kept_(function.space, function.meter), none_(kept_) {}

  int size() const { return kept_.size(); }

  // Chooses greedily among `points`, which must all need covering. Those with few others in reach
  // come first, since they rule out few.
  void choose_among(const CubeSet& points) {
    std::vector<int> ids = points.ids(), in_reach(points.slots());
    Subset near;
    for (int id : ids) {
      function_.meter.pause();
      points.find_meeting(function_.reach_of(points[id]), points.all(), near);
      for (const Block& block : near) in_reach[id] += std::popcount(block.members);
    }
    std::ranges::stable_sort(ids, {}, [&](int id) { return in_reach[id]; });
    for (int id : ids) {
      if (rivals_of(points[id], 1).empty()) kept_.add(points[id]);
    }
  }

  // Moves one of `points` within a cube of the cover, and tries it. It may replace one rival, which
  // can make room for others.
  void try_near(const CubeSet& points, const CubeSet& cover) {
    Random& random = function_.random;
    CubeView start, cube;
    // A gain is likeliest in a cube that has no point yet, but moves elsewhere make room for it.
    for (int draws = random.below(2) ? kDraws : 1; draws > 0; --draws) {
      start = points[random.below(points.slots())];
      near_.clear();
      cover.for_each_meeting(start, [&](int id) { near_.push_back(id); });
      assert(!near_.empty());
      cube = cover[near_[random.below(near_.size())]];
      if (!kept_.any_meets(cube, kept_.all())) break;
    }
    Cube point = copy_of(start);
    const Cube far = function_.point_in(cube);
    const size_t variables = function_.space.variables.size();
    for (size_t moves = random.below(variables); moves > 0; --moves) {
      function_.space.variables[random.below(variables)].assign(point, far);
    }
    function_.focus(point, none_);
    if (!function_.any_gap()) return;
    const std::vector<int>& rivals = rivals_of(point, 2);
    if (rivals.empty()) kept_.add(point);
    if (rivals.size() == 1) kept_.replace(rivals[0], point);
  }

 private:
  static constexpr int kDraws = 32;  // these cost about as much as the try itself

  // Up to `most` kept points that share an implicant with this one.
  const std::vector<int>& rivals_of(CubeView point, size_t most) {
    function_.meter.pause();
    near_.clear(), rivals_.clear();
    kept_.for_each_meeting(function_.reach_of(point), [&](int id) { near_.push_back(id); });
    for (int id : near_) {
      both_.assign(point.begin(), point.end());
      enclose(both_, kept_[id]);
      if (function_.is_implicant(both_)) rivals_.push_back(id);
      if (rivals_.size() == most) break;
    }
    return rivals_;
  }

  Function& function_;
  CubeSet kept_;
  const CubeSet none_;
  std::vector<int> near_, rivals_;
  Cube both_;
};
