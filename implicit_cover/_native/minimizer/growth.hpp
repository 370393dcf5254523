// Grows a cube until it can grow no further without meeting one of some obstacles.
#pragma once

#include "cube_set.hpp"
#include "random.hpp"

// A cube that is worth enclosing.
struct Target {
  CubeView cube;
  int64_t weight;
};

class Growth {
 public:
  Growth(const Space& space, const CubeSet& obstacles, Meter& meter, Random& random)
      : space_(space), obstacles_(obstacles), meter_(meter), random_(random) {}

  const Cube& cube() const { return cube_; }
  // The cube with each part that it could gain alone. It can never grow beyond this.
  const Cube& reach() const { return reach_; }

  void start(CubeView cube, CubeView limit) {
    cube_.assign(cube.begin(), cube.end());
    reach_.assign(limit.begin(), limit.end());
    near_ = obstacles_.all();
    update_reach();
  }

  // Encloses much weight, greedily. It uses up `targets`.
  void enclose_targets(std::vector<Target>& targets) {
    while (true) {
      meter_.add(3 * std::ssize(targets));
      std::erase_if(targets, [&](const Target& target) {
        return !contains(reach_, target.cube) || contains(cube_, target.cube) ||
               obstacles_.any_meets(around(target), near_);
      });
      if (targets.empty()) return;
      enclose(cube_, best_of(targets).cube);
      update_reach();
    }
  }

  // Gains parts in random order until none is left.
  void finish() {
    while (!near_.empty()) {
      parts_.clear();
      for (int word = 0; word < space_.words(); ++word) {
        for_each_bit(reach_[word] & ~cube_[word], 64 * word, [&](int part) {
          if (is_contested(part)) {
            parts_.push_back(part);
          } else {
            raise(cube_, part);
          }
        });
      }
      if (parts_.empty()) return;
      raise(cube_, parts_[random_.below(parts_.size())]);
      update_reach();
    }
    cube_ = reach_;
  }

 private:
  // Only this many targets are compared, since comparing all would make each choice quadratic.
  static constexpr size_t kCompared = 12;

  const Cube& around(const Target& target) {
    trial_ = cube_;
    enclose(trial_, target.cube);
    return trial_;
  }

  // The one whose enclosing takes in the most weight, and of those the nearest.
  const Target& best_of(std::vector<Target>& targets) {
    size_t best = 0;
    std::pair<int64_t, int> most{-1, 0};
    for (size_t at = 0; at < std::min(targets.size(), kCompared); ++at) {
      std::swap(targets[at], targets[at + random_.below(targets.size() - at)]);
      std::pair<int64_t, int> score{0, -bit_count(around(targets[at]))};
      for (const Target& other : targets)
        score.first += other.weight * contains(trial_, other.cube);
      if (score > most) most = score, best = at;
      meter_.add(std::ssize(targets));
    }
    return targets[best];
  }

  // Whether gaining the part would bring the cube closer to an obstacle.
  bool is_contested(int part) const {
    return std::ranges::any_of(near_, [&](const Block& block) {
      const Word* having = obstacles_.having(block);
      return having[part] & block.members & ~meeting_in(space_.owner(part), having);
    });
  }

  Word meeting_in(const Variable& variable, const Word* having) const {
    Word some = 0;
    variable.for_each_part(cube_, [&](int part) { some |= having[part]; });
    return some;
  }

  // An obstacle that only one variable keeps away forbids its values of that variable. Obstacles
  // beyond the reach are then forgotten.
  void update_reach() {
    literals_.read(space_, cube_);
    meter_.add(space_.parts() + std::ssize(near_) * (2 + std::ssize(literals_.binary) / 4));
    for (const Block& block : near_) {
      const Word* having = obstacles_.having(block);
      Word once = 0, twice = 0;
      const auto count = [&](Word apart) { twice |= once & apart, once |= apart; };
      for (int part : literals_.binary) count(~having[part]);
      if (!(block.members & ~twice)) continue;
      size_t at = 0;
      for (size_t end : literals_.run_ends) {
        Word some = 0;
        for (; at < end; ++at) some |= having[literals_.choices[at]];
        count(~some);
      }
      assert(!(block.members & ~once));
      if (const Word adjacent = block.members & ~twice) forbid(having, adjacent);
    }
    obstacles_.find_meeting(reach_, near_, near_);
  }

  void forbid(const Word* having, Word adjacent) {
    for (int part : literals_.binary) {
      reach_[part / 64] &= ~(Word{(adjacent & ~having[part]) != 0} << (part ^ 1) % 64);
    }
    for (const Variable& variable : space_.multi_valued()) {
      if (const Word apart = adjacent & ~meeting_in(variable, having)) {
        variable.for_each_part(reach_, [&](int part) {
          if (having[part] & apart) lower(reach_, part);
        });
      }
    }
  }

  const Space& space_;
  const CubeSet& obstacles_;
  Meter& meter_;
  Random& random_;
  Cube cube_, reach_, trial_;
  Subset near_;  // the obstacles that meet the reach
  Literals literals_;
  std::vector<int> parts_;
};
