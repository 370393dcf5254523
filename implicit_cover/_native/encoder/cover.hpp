// A cover that is mended after each change of its function, without being minimized afresh.
//
// Its terms are kept small, in espresso's sense of reduced. So when a gap opens, some term can
// usually grow to take it in.
#pragma once

#include "minimizer/passes.hpp"

class MendedCover {
 public:
  CubeSet terms;

  explicit MendedCover(Function& function)
      : terms(function.space, function.meter), function_(function), before_(terms) {}

  // Mends the cover after the function has gained 0s anywhere, and 1s in the holes. Gives up once
  // it has over `most` terms.
  bool mend(std::vector<Cube> holes, int most) {
    changed_.clear();
    for (int id : terms.ids()) {
      if (!function_.off.any_meets(terms[id], function_.off.all())) continue;
      trial_ = holes.emplace_back(copy_of(terms[id]));
      drop_wrong_outputs(trial_);
      function_.space.outputs().meets(trial_, trial_) ? terms.replace(id, trial_) : terms.erase(id);
      note(id);
    }
    shrink_changed();
    function_.random.shuffle(holes);
    if (!std::ranges::all_of(holes, [&](const Cube& hole) { return fill(hole, most); }))
      return false;
    shrink_changed();
    for (auto ids = changed_; !ids.empty(); ids.pop_back()) rebuild(ids.back(), terms.size() - 1);
    return true;
  }

  // A random term hands over what it can. The cover does not grow, and may shrink later.
  void perturb() {
    if (terms.size()) rebuild(function_.random.below(terms.slots()), terms.size());
  }

 private:
  static constexpr int kMostRivals = 10;

  void note(int id) {
    if (std::ranges::find(changed_, id) == changed_.end()) changed_.push_back(id);
  }

  void shrink_changed() {
    for (int id : changed_) {
      if (terms.holds(id)) shrink(function_, terms, id, function_.space.variables);
    }
  }

  // Takes the term out, unless more than `most` are then needed.
  void rebuild(int id, int most) {
    if (!terms.holds(id)) return;
    before_ = terms;
    terms.erase(id);
    if (!fill(before_[id], most)) std::swap(terms, before_);
  }

  bool fill(CubeView hole, int most) {
    while (true) {
      function_.focus(hole, terms);
      const Cube* gap = function_.any_gap();
      if (!gap) return true;
      if (hand_over(*gap)) continue;
      if (terms.size() >= most) return false;
      note(terms.add(*gap));
    }
  }

  // The term that must grow the least takes as many outputs of the gap as it can.
  bool hand_over(const Cube& gap) {
    const Space& space = function_.space;
    const Variable& outputs = space.outputs();
    trial_ = space.full;
    for (int word = 0; word < space.words(); ++word)
      trial_[word] &= gap[word] | ~space.binary_parts(word);
    drop_wrong_outputs(trial_);
    for (int word = 0; word < space.words(); ++word) trial_[word] |= space.binary_parts(word);
    rivals_.clear();
    for_each_member(terms.all(), [&](int id) {
      if (!contains(trial_, terms[id])) return;
      int growth = 0;
      for (int word = 0; word < space.words(); ++word)
        growth += std::popcount(gap[word] & ~terms[id][word]);
      rivals_.emplace_back(16 * growth + function_.random.below(16), id);
    });
    function_.meter.add(2 * terms.size() + 5 * rivals_.size());
    for (int tries = 0; tries < kMostRivals && !rivals_.empty(); ++tries) {
      std::swap(*std::ranges::min_element(rivals_), rivals_.back());
      const int id = rivals_.back().second;
      rivals_.pop_back();
      trial_ = gap;
      enclose(trial_, terms[id]);
      outputs.assign(trial_, terms[id]);
      if (function_.off.any_meets(trial_, function_.off.all())) continue;
      enclose(trial_, gap);
      drop_wrong_outputs(trial_);
      if (!outputs.meets(trial_, gap)) continue;
      terms.replace(id, trial_);
      note(id);
      return true;
    }
    return false;
  }

  void drop_wrong_outputs(Cube& cube) {
    const CubeSet& off = function_.off;
    off.for_each_meeting(cube, [&](int id) { function_.space.outputs().remove(cube, off[id]); });
  }

  Function& function_;
  CubeSet before_;
  std::vector<int> changed_;
  std::vector<std::pair<int, int>> rivals_;
  Cube trial_;
};
