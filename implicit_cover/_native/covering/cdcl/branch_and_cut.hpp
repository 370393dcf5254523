// Branch and cut. Each step starts from the root's LP: a round of cuts, a run of the tree, a dive,
// or a search near the LP's solution. The tree keeps what it has learnt from one run to the next.
#pragma once

#include "bounds/lp.hpp"
#include "neighbourhood.hpp"

class BranchAndCut {
 public:
  explicit BranchAndCut(Search& search)
      : search_(search),
        bound_(search.program.matrix, search.costs(), search.options, search.solver, search.meter),
        random_(random_for(search.options.seed)) {}

  // Returns once no cover is cheaper than the best. After an interruption it goes on.
  // Unless it `may_copy` the program, it stays on its own solver, which may have more rows.
  void run(bool may_copy);

 private:
  void probe();
  bool search_for(int64_t conflicts, bool dives);
  bool add_cuts();
  void search_near_the_lp();

  Search& search_;
  LpBound bound_;
  Random random_;
  Neighbourhood promising_, agreed_;
  std::vector<double> bounds_;  // before each round of cuts
  bool has_stalled_ = false;
  Literal probed_ = 0;
  int64_t tries_ = 0, proof_ticks_ = 0, cover_ticks_ = 0, cut_ticks_ = 0;
};
