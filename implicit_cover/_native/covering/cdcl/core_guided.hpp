// Core-guided search (OLL). Assume that no costly column is chosen. Each set of assumptions that
// cannot all hold raises the bound by its least weight, and gives way to one new assumption: that
// only one of them fails.
#pragma once

#include <map>

#include "search.hpp"
#include "totalizer.hpp"

class CoreGuided {
 public:
  explicit CoreGuided(Search& search);

  // Returns once no cover is cheaper than the best. After an interruption it goes on.
  void run();

  // The weights of one stratum go down to this share of its heaviest.
  double stratum_share = 0.5;

  // Pays for the groups of columns of which a cover leaves out at most one. Later calls only
  // return to the root.
  void pay_for_groups();

  // The costs as the cores so far have rewritten them.
  Objective objective();

 private:
  struct Soft {
    Cost weight = 0;  // What it costs, on top of the bound, if the assumption fails.
    int place = 0;    // Assumptions are made in this order, so that cores are among neighbours.
    int counter = -1, most = 0;  // For an assumption that at most so many of a core fail.
  };
  struct Core {
    std::vector<Literal> assumptions;
    ProofId id;
  };

  Soft& soft(Literal assumption);
  std::vector<Literal> heavier_than(Cost weight);
  bool find_cores();
  std::vector<Core> cores_by_propagation(const std::vector<Literal>& assumptions);
  void shrink(Core& core);
  Cost pay_for(std::span<const Literal> assumptions, ProofId id, int failures = 1);
  void relax_waiting_cores();
  void relax(Core core, Cost weight);
  Literal assume_at_most(int counter, int most, Cost weight);
  void harden();
  ProofId log_bound();
  bool is_closed() const { return solver_.is_contradictory() || lower_ >= search_.goal.upper(); }

  Search& search_;
  Solver& solver_;
  std::vector<Soft> softs_;  // by literal
  std::vector<Totalizer> counters_;
  // Cores that the bound includes, but that have no totalizer yet.
  std::vector<std::pair<Core, Cost>> waiting_;
  std::vector<int> order_;
  Cost lower_ = 0;
  // With a proof: these multiples of its constraints add up to the costs as they are rewritten.
  std::map<ProofId, Cost> ledger_;
  int64_t next_logging_ = 0;
  Cost stratum_ = 0;  // Only heavier assumptions are made, so that the first cores pay the most.
  bool has_groups_ = false;
  WorkBudget shrinking_{20'000'000, 0.5};
};
