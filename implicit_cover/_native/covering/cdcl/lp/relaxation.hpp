// The LP of a search. A constraint is in the simplex only from when a solution misses it until it
// has long been slack. So tables with many rows, such as those of transitivity, have a small LP.
#pragma once

#include <map>

#include "../solver.hpp"
#include "simplex.hpp"

class Relaxation {
 public:
  using Status = Simplex::Status;
  struct Source {
    ConstraintId id;
    int64_t opposite;  // The other half of an equation, or -1.
    Simplex::Row row;
    double scale, length;  // What the row was divided by, and its Euclidean length.
    bool is_cut, is_in = false;
    int idle = 0;  // Solves since it was last tight.
  };

  Relaxation(const Matrix& matrix, Solver& solver, Meter& meter);

  // At the solver's assignment. It stops once it is plain that a cover costs more than `allowed`.
  Status solve(Cost allowed);
  void add_cut(Inequality cut);

  // After an optimal solve: how far the bound rises if the literal holds. HUGE_VAL means too far.
  double gain_of(Literal literal, int pivots);

  double objective() const { return unit_ * simplex.objective(); }
  // For the constraints as they are given, and in units of cost.
  std::vector<std::pair<ConstraintId, double>> multipliers(Status status);
  int height() const { return inside_.size(); }
  const Source& source(int row) const { return sources_[inside_[row]]; }
  double slack(const Source& source) const;

 private:
  void add_source(ConstraintId id, const Inequality& given, bool is_cut);
  void take_new_constraints();
  bool add_missed_rows();
  void drop_idle_rows();
  void put_in(int source);

  const Matrix& matrix_;
  Solver& solver_;
  Meter& meter_;
  double unit_, margin_ = 0, cutoff_ = 0;
  std::vector<Source> sources_;
  std::vector<int> inside_;           // The source of each row of the simplex.
  std::map<uint64_t, int> unpaired_;  // By the hash of the other half that they would have.
  ConstraintId known_ = 0;

 public:
  Simplex simplex;
};
