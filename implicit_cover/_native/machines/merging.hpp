// Branch and bound that grows a closed cover.
//
// A need is a set of states that no class holds yet: an uncovered state, or a class's image under
// an input. Each need goes into one of the classes or into a new one. New classes are
// interchangeable, so no cover is met under two numberings. The search tries each need in each
// class, and branches on the one with the fewest places for its size.
#pragma once

#include <optional>
#include <random>
#include <utility>

#include "draft.hpp"

class Merging {
 public:
  explicit Merging(const Behaviour& behaviour, uint32_t seed = 0)
      : behaviour_(behaviour),
        draft_(behaviour),
        random_(seed),
        ruled_out_(behaviour.states(), behaviour.states()) {}

  // Search the covers that extend these classes. `noise` shuffles the order of places.
  void start(const Classes& classes, int noise = 0) {
    draft_.undo({});
    levels_.clear();
    for (const auto& states : classes) draft_.add(draft_.size(), states);
    at_new_node_ = true;
    noise_ = noise;
  }

  // The next cover of at most `most` classes. It is empty if the steps end first, and there is none
  // once the search is over.
  std::optional<Classes> resume(int most, int64_t allowed) {
    for (const int64_t deadline = steps() + allowed; steps() < deadline;) {
      if (std::exchange(at_new_node_, false) && draft_.size() <= most) {
        std::optional<Level> level = tightest_need(most);
        assert(level || draft_.covered() == behaviour_.states());
        if (!level) return draft_.classes();
        level->made_at = steps();
        levels_.push_back(std::move(*level));
      }
      if (levels_.empty()) return std::nullopt;
      Level& level = levels_.back();
      draft_.undo(level.mark);
      if (level.places.empty() || draft_.size() > most) {
        levels_.pop_back();
        continue;
      }
      level.taken = level.places.back().second;
      at_new_node_ = place(level.need, level.taken);
      level.places.pop_back();
    }
    return Classes{};
  }

  // Each step of a path is a class, the `from` and `input` of a need, and the states of that need.
  using Path = std::vector<std::vector<int>>;

  // Narrows a search that has just started to the end of the path. Returns false if it is a dead
  // end.
  bool follow(const Path& path) {
    return std::ranges::all_of(path, [&](const std::vector<int>& step) {
      return place({{step.begin() + 3, step.end()}, step[1], step[2]}, step[0]);
    });
  }

  // The untried branches that have waited for `age` steps or more. This search no longer has them.
  std::vector<Path> give_away(int64_t age) {
    std::vector<Path> branches;
    Path path;
    for (Level& level : levels_) {
      if (steps() - level.made_at < age) break;
      const Need& need = level.need;
      std::vector<int>& step = path.emplace_back(std::vector{0, need.from, need.input});
      step.insert(step.end(), need.states.begin(), need.states.end());
      for (auto [merit, into] : std::exchange(level.places, {})) {
        step[0] = into;
        branches.push_back(path);
      }
      step[0] = level.taken;
    }
    std::ranges::reverse(branches);
    return branches;
  }

  int64_t steps() const { return draft_.steps; }

 private:
  static constexpr int kNeedsToCompare = 200;

  struct Need {
    std::vector<int> states;
    int from = -1, input = -1;  // for an image
  };

  struct Level {
    Need need;
    Draft::Mark mark;
    std::vector<std::pair<int, int>> places;  // merit and class, the best last
    int taken = -1;
    int64_t made_at = 0;
  };

  bool place(const Need& need, int into) {
    if (need.from >= 0) draft_.link(need.from, need.input, into);
    return draft_.add(into, need.states);
  }

  // Fills in the places of `trial_`, unless there are more than `enough`.
  bool find_places(size_t enough) {
    trial_.places.clear();
    int covered = draft_.covered();
    for (int into = 0; into < trial_.mark.classes && trial_.places.size() <= enough; ++into) {
      ++draft_.steps;
      auto is_ruled_out = [&](int state) { return ruled_out_.test(into, state); };
      if (std::ranges::any_of(trial_.need.states, is_ruled_out)) continue;
      if (place(trial_.need, into)) {
        // It is good to cover new states, and bad to put a state in a second class.
        int gained = draft_.covered() - covered;
        int repeated = static_cast<int>(draft_.mark().joins - trial_.mark.joins) - gained;
        trial_.places.emplace_back(gained - repeated, into);
      }
      draft_.undo(trial_.mark);
    }
    return trial_.places.size() <= enough;
  }

  std::optional<Level> tightest_need(int most) {
    std::optional<Level> best;
    int compared = 0;
    Need& need = trial_.need;
    trial_.mark = draft_.mark();
    draft_.collect_ruled_out(ruled_out_);
    auto searching = [&] { return !best || (!best->places.empty() && compared < kNeedsToCompare); };
    auto compare = [&] {
      ++compared;
      size_t enough = SIZE_MAX;
      if (best) {
        size_t room = (best->places.size() + 1) * (need.states.size() + 1) - 1;
        enough = std::max<size_t>(room / (best->need.states.size() + 1), 1) - 1;
      }
      if (find_places(enough)) best = trial_;
    };

    for (need.from = 0; need.from < draft_.size() && searching(); ++need.from) {
      for (need.input = 0; need.input < behaviour_.inputs() && searching(); ++need.input) {
        if (draft_.is_linked(need.from, need.input)) continue;
        draft_.image(need.from, need.input, need.states);
        if (!need.states.empty() && !draft_.has_class_with(need.states)) compare();
      }
    }
    need.from = -1;
    for (int state = 0; state < behaviour_.states() && searching(); ++state) {
      if (draft_.covers(state)) continue;
      need.states = {state};
      compare();
    }
    draft_.steps += behaviour_.states() + 100;

    if (best) {
      auto& places = best->places;
      for (auto& [merit, into] : places) merit += random_() % (noise_ + 1);
      std::ranges::sort(places);
      if (draft_.size() < most) places.insert(places.begin(), {0, draft_.size()});
    }
    return best;
  }

  const Behaviour& behaviour_;
  Draft draft_;
  std::mt19937 random_;
  BitMatrix ruled_out_;  // for each class at this node, the states that a member rules out
  std::vector<Level> levels_;
  Level trial_;
  bool at_new_node_ = true;
  int noise_ = 0;
};
