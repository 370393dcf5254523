// The Lagrangian bound of `branch`, on a table that follows the solver's trail.
#pragma once

#include "../../branch/lagrangian.hpp"
#include "bound.hpp"

class LagrangianBound : public Bound {
 public:
  LagrangianBound(const Matrix& matrix, const Objective& costs, const Solver& solver, Meter& meter)
      : table_(matrix, meter), lagrangian_(table_), costs_(costs), solver_(solver) {}

  bool derive(Cost allowed, Derivation& derivation) override {
    follow_the_trail();
    advice_ = -1;
    if (table_.live_rows() == 0) return false;
    lagrangian_.bound(multipliers_, allowed + 1 - table_.paid(),
                      multipliers_.empty() ? Lagrangian::kThorough : Lagrangian::kQuick);
    derivation.reset(&costs_, lagrangian_.shift());
    lagrangian_.for_each_price(
        [&](int row, int64_t price) { derivation.multipliers.emplace_back(row, price); });
    advice_ = lagrangian_.branching_column(-1);
    return true;
  }

  Literal advice() override { return advice_ >= 0 && solver_.is_free(advice_) ? one(advice_) : -1; }
  bool is_slow() const override { return true; }

 private:
  void follow_the_trail() {
    const std::vector<Literal>& trail = solver_.trail();
    size_t same = std::ranges::mismatch(followed_, trail).in1 - followed_.begin();
    if (same < followed_.size()) table_.undo_to(sizes_[same]);
    followed_ = trail;
    sizes_.resize(same);
    for (Literal literal : std::span(trail).subspan(same)) {
      sizes_.push_back(table_.trail().size());
      if (column_of(literal) < table_.columns()) table_.assign(literal, Rule::kSearch);
    }
  }

  SparseTable table_;
  Lagrangian lagrangian_;
  const Objective& costs_;
  const Solver& solver_;
  std::vector<Literal> followed_;
  std::vector<size_t> sizes_;  // The size of the table's trail before each followed literal.
  std::vector<float> multipliers_;
  int advice_ = -1;
};
