// Evidence-driven state merging, as a beam search. Each step decides the blue node with the most
// outputs below it. A hypothesis scores the bits of evidence for its merges, less the bits that it
// takes to name them, and the best ones go on. With a width of 1 this is the greedy method.
#pragma once

#include <functional>

#include "folded_tree.hpp"

class Beam {
 public:
  Beam(const PrefixTree& tree, size_t width) : folded_(tree, {1}), width_(width), beam_(1) {}

  bool is_over() const { return beam_.empty(); }
  int64_t steps() const { return folded_.steps; }

  // One more decision for each hypothesis. Gives the classes of the smallest finished
  // machine of at most `most` states, or nothing.
  Classes advance(int most) {
    Classes finished;
    offers_.clear();
    for (size_t at = 0; at < beam_.size(); ++at) {
      move_to(beam_[at].decisions);
      if (folded_.states() > most) continue;
      folded_.find_blues(blues_);
      if (blues_.empty()) {
        finished = folded_.classes();
        most = folded_.states() - 1;
      } else {
        offer_decisions(at, most);
      }
    }
    keep_the_best();
    return finished;
  }

 private:
  using Decision = std::pair<int, int>;  // a blue node and its state

  struct Hypothesis {
    std::vector<Decision> decisions;
    float score = 0;
  };

  struct Offer {
    float score;
    size_t parent;
    Decision decision;
  };

  // Neighbours in the beam share their first decisions, so little is undone.
  void move_to(const std::vector<Decision>& decisions) {
    size_t shared = std::ranges::mismatch(taken_, decisions).in1 - taken_.begin();
    if (shared < taken_.size()) folded_.undo(marks_[shared]);
    marks_.resize(shared);
    for (size_t at = shared; at < decisions.size(); ++at) {
      marks_.push_back(folded_.mark());
      folded_.decide(decisions[at].first, decisions[at].second);
    }
    taken_ = decisions;
    folded_.steps += decisions.size();
  }

  void offer_decisions(size_t parent, int most) {
    int blue = std::ranges::max(blues_, {}, [&](int node) { return folded_.weight(node); });
    int states = folded_.states();
    float score = beam_[parent].score, naming = std::log2(static_cast<float>(states));
    bool fits = false;
    for (int state = 0; state < states; ++state) {
      float evidence = folded_.evidence(blue, state);
      if (evidence == FoldedTree::kClash) continue;
      offers_.push_back({score + evidence - naming, parent, {blue, state}});
      fits = true;
    }
    // The greedy method takes a new state only if it must, so that it always ends with few.
    if (states < most && (width_ > 1 || !fits)) {
      offers_.push_back({score - 1, parent, {blue, FoldedTree::kNewState}});
    }
  }

  void keep_the_best() {
    std::ranges::stable_sort(offers_, std::greater{}, &Offer::score);
    folded_.steps += 20 * offers_.size();
    offers_.resize(std::min(offers_.size(), width_));
    std::ranges::stable_sort(offers_, {}, &Offer::parent);
    std::vector<Hypothesis> next;
    for (const Offer& offer : offers_) {
      next.push_back({beam_[offer.parent].decisions, offer.score});
      next.back().decisions.push_back(offer.decision);
    }
    beam_ = std::move(next);
  }

  FoldedTree folded_;
  size_t width_;
  std::vector<Hypothesis> beam_;
  std::vector<Offer> offers_;
  std::vector<Decision> taken_;
  std::vector<FoldedTree::Mark> marks_;
  std::vector<int> blues_;
};
