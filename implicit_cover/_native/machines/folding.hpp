// Branch and bound on the open nodes of a prefix tree. A node that clashes with a state does so in
// the whole branch, so each level hands down the states that are left for each node.
#pragma once

#include <optional>
#include <utility>

#include "folded_tree.hpp"

class Folding {
 public:
  // `deep_merit` says how good an open node that is not blue is for branching: 0 is never, and 1 is
  // as good as a blue one.
  Folding(const PrefixTree& tree, const std::vector<int>& reds, double deep_merit)
      : folded_(tree, reds), deep_merit_(deep_merit), clashes_(tree.nodes()) {}

  // As `Merging::resume`, with classes of nodes.
  std::optional<Classes> resume(int most, int64_t allowed) {
    for (const int64_t deadline = steps() + allowed; steps() < deadline;) {
      if (std::exchange(at_new_node_, false) && folded_.states() <= most) {
        folded_.find_blues(blues_);
        if (blues_.empty()) return folded_.classes();
        branch(most);
      }
      if (levels_.empty()) return std::nullopt;
      Level& level = levels_.back();
      folded_.undo(level.mark);
      forget_clashes(level.clashes);
      if (level.places.empty() || folded_.states() > most) {
        levels_.pop_back();
        continue;
      }
      folded_.decide(level.node, level.places.back().second);
      level.places.pop_back();
      at_new_node_ = true;
    }
    return Classes{};
  }

  int64_t steps() const { return folded_.steps; }

 private:
  // A node that is not blue is branched on only if it has this many outputs below it.
  static constexpr int kLightest = 4;

  using Places = std::vector<std::pair<float, int>>;  // evidence and state, the best last

  struct Level {
    int node;
    Places places;
    FoldedTree::Mark mark;
    size_t clashes;
  };

  // Takes the node with the fewest places for its weight, since a heavy one settles more.
  void branch(int most) {
    Level level{-1, {}, folded_.mark(), 0};
    double new_states = folded_.states() < most, best = HUGE_VAL;
    auto settles = [&](int node, double merit) {
      double scale = merit * std::sqrt(folded_.weight(node) + 1);
      if (!find_places(node, best * scale - new_states)) return false;
      level.node = node;
      level.places = places_;
      best = (places_.size() + new_states) / scale;
      return places_.empty();
    };
    std::ranges::sort(blues_, {}, [&](int node) { return std::pair(-folded_.weight(node), node); });
    bool is_forced = std::ranges::any_of(blues_, [&](int node) { return settles(node, 1); });
    for (int node = 1; deep_merit_ > 0 && !is_forced && node < folded_.nodes(); ++node) {
      ++folded_.steps;
      bool is_worth_a_look = folded_.is_open(node) && folded_.weight(node) >= kLightest;
      is_forced = is_worth_a_look && settles(node, deep_merit_);
    }
    std::ranges::sort(level.places);
    if (folded_.states() < most) {
      level.places.insert(level.places.begin(), {0, FoldedTree::kNewState});
    }
    level.clashes = clash_trail_.size();
    levels_.push_back(std::move(level));
  }

  // Fills in `places_`, unless there are `too_many`.
  bool find_places(int node, double too_many) {
    std::vector<char>& clashes = clashes_[node];
    if (clashes.size() < size_t(folded_.states())) clashes.resize(folded_.states());
    places_.clear();
    folded_.steps += folded_.states() / 4;
    for (int state = 0; state < folded_.states(); ++state) {
      if (clashes[state]) continue;
      if (float evidence = folded_.evidence(node, state); evidence == FoldedTree::kClash) {
        clashes[state] = true;
        clash_trail_.emplace_back(node, state);
      } else {
        places_.emplace_back(evidence, state);
        if (places_.size() >= too_many) return false;
      }
    }
    return true;
  }

  void forget_clashes(size_t kept) {
    for (; clash_trail_.size() > kept; clash_trail_.pop_back()) {
      clashes_[clash_trail_.back().first][clash_trail_.back().second] = false;
    }
  }

  FoldedTree folded_;
  double deep_merit_;
  std::vector<Level> levels_;
  std::vector<int> blues_;
  Places places_;
  std::vector<std::vector<char>> clashes_;  // by node, then by state
  std::vector<std::pair<int, int>> clash_trail_;
  bool at_new_node_ = true;
};
