// A function as the minimizer asks about it: is this cube an implicant, and what must still be
// covered in it?
//
// No complement is ever computed. Where the off-set is not listed, a cube grows against the part of
// it that is known, and a tautology test then accepts the cube or gives one more cube of the
// off-set.
#pragma once

#include "gaps.hpp"
#include "growth.hpp"

// The points that are in a cube of `inside` and in none of `outside`.
struct Region {
  CubeSet inside, outside;

  Region(const Space& space, Meter& meter) : inside(space, meter), outside(space, meter) {}
};

class Function {
 public:
  const Space space;
  // A tick is one look at a cube or a block. It reports about a hundred times a second, and may
  // pause only where the cover is whole.
  Meter meter{nullptr, 4e-9, 2'000'000};
  Random random;

  // Fill these before any other call.
  Region care{space, meter};        // an implicant's points in here must be covered
  CubeSet off{space, meter};        // cubes that no implicant meets
  Region hidden_off{space, meter};  // the rest of the off-set

  Function(Space variables, uint64_t seed) : space(std::move(variables)), random(seed) {}
  Function(const Function&) = delete;

  bool is_implicant(CubeView cube) { return !off.any_meets(cube, off.all()) && confirm(cube); }

  // A cube that contains every prime around this implicant.
  const Cube& reach_of(CubeView cube) {
    growth_.start(cube, space.full);
    return growth_.reach();
  }

  // A largest implicant between an implicant and `limit`. `gather(reach, targets)` lists the cubes
  // that it should try to enclose.
  template <class Gather>
  const Cube& expand(CubeView cube, CubeView limit, Gather gather) {
    do {
      meter.pause();
      growth_.start(cube, limit);
      targets_.clear();
      gather(growth_.reach(), targets_);
      growth_.enclose_targets(targets_);
      growth_.finish();
    } while (!contains(cube, growth_.cube()) && !confirm(growth_.cube()));
    return growth_.cube();
  }

  const Cube& expand(CubeView cube, CubeView limit) {
    return expand(cube, limit, [](CubeView, std::vector<Target>&) {});
  }

  // Prepares the next three calls: they look at what `cover`, without its cube `ignored`, leaves
  // uncovered in `cube`. The cover must not change in between.
  void focus(CubeView cube, const CubeSet& cover, int ignored = -1) {
    look_at(care, cube);
    cover.for_each_meeting(cube, [&](int id) {
      if (id != ignored) gaps_.add(cover[id]);
    });
  }

  // How many cubes meet the one in focus.
  size_t neighbours() const { return gaps_.size(); }

  // A cube of points that are uncovered, or null.
  const Cube* any_gap() {
    for (CubeView piece : pieces_) {
      if (gaps_.narrow(within(piece))) return &gap_;
    }
    return nullptr;
  }

  // Gaps that between them have every value, of these variables, that any gap has. Returns the
  // smallest cube around them, which has no part if there is no gap.
  template <class Visit>
  const Cube& span_gaps(std::span<const Variable> variables, Visit visit) {
    hull_.assign(space.words(), 0);
    for (CubeView piece : pieces_) {
      if (contains(hull_, within(piece)) || !gaps_.narrow(gap_)) continue;
      enclose(hull_, gap_), visit(gap_);
      for (const Variable& variable : variables) {
        while (variable.has_more(focus_, hull_) && variable.has_more(within(piece), hull_)) {
          variable.remove(gap_, hull_);
          if (!gaps_.narrow(gap_)) break;
          enclose(hull_, gap_), visit(gap_);
        }
      }
    }
    return hull_;
  }

  Cube point_in(CubeView cube) {
    Cube point = copy_of(cube);
    meter.add(3 * std::ssize(space.variables));
    for (const Variable& variable : space.variables) {
      int chosen = 0, seen = 0;
      variable.for_each_part(cube, [&](int part) {
        if (++seen == 1 || random.below(seen) == 0) chosen = part;
      });
      if (seen > 1) variable.fix(point, chosen);
    }
    return point;
  }

 private:
  void look_at(const Region& region, CubeView cube) {
    meter.pause();
    focus_.assign(cube.begin(), cube.end());
    pieces_.clear();
    gaps_.clear();
    region.inside.for_each_meeting(cube, [&](int id) { pieces_.push_back(region.inside[id]); });
    if (pieces_.empty()) return;
    region.outside.for_each_meeting(cube, [&](int id) { gaps_.add(region.outside[id]); });
  }

  Cube& within(CubeView piece) {
    gap_ = focus_;
    intersect(gap_, piece);
    return gap_;
  }

  // Whether a cube that avoids `off` is an implicant. If not, `off` gains a cube that meets it.
  bool confirm(CubeView cube) {
    look_at(hidden_off, cube);
    for (CubeView piece : pieces_) {
      if (!gaps_.narrow(within(piece))) continue;
      off_growth_.start(gap_, piece);
      off_growth_.finish();
      off.add(off_growth_.cube());
      return false;
    }
    return true;
  }

  GapFinder gaps_{space, meter};
  Growth growth_{space, off, meter, random};
  Growth off_growth_{space, hidden_off.outside, meter, random};
  std::vector<Target> targets_;
  std::vector<CubeView> pieces_;  // the cubes of the region's inside that meet the focus
  Cube focus_, gap_, hull_;
};
