// Local search on inequalities. A flip is worth the weighted shortfall that it removes, less a
// price on its cost. Where no flip gains, the broken constraints grow heavier (Morris's breakout,
// 1993).
#include <cmath>

#include "engines.hpp"
#include "index_set.hpp"

namespace {

class Walk {
 public:
  Walk(const Program& program, uint64_t seed, Meter& meter)
      : costs_(program.matrix.costs),
        meter_(meter),
        random_(random_for(seed)),
        columns_(costs_.size()),
        broken_(program.matrix.rows.size() + program.inequalities.size()),
        costly_chosen_(costs_.size()) {
    for (int row = 0; row < program.matrix.rows.size(); ++row)
      add(as_inequality(program.matrix.rows[row]));
    for (const Inequality& inequality : program.inequalities) add(inequality);
    double total = 1, costly = 1e-9;
    for (Cost cost : costs_) total += static_cast<double>(cost), costly += cost > 0;
    price_step_ = costly / total;
  }

  void run(std::span<const uint8_t> start, Goal& goal) {
    for (size_t column = 0; column < start.size(); ++column) {
      if (start[column]) flip(column);
    }
    for (;; ++step_) {
      meter_.pause();
      if (broken_.members().empty()) {
        if (cost_ < goal.upper()) offer(goal);
        if (costly_chosen_.members().empty()) return;
        price_ += price_step_;
        flip(best_to_drop().column);
        continue;
      }
      Move move = best_repair();
      if (move.gain <= 0) {
        for (int index : broken_.members()) make_heavier(constraints_[index]);
        if (cost_ >= goal.upper()) price_ += kPriceDrift * price_step_;
      }
      if (move.column >= 0) flip(move.column);
    }
  }

 private:
  static constexpr int kConstraintsToTry = 3, kColumnsToTry = 100;
  // While the choice costs too much, the price rises by this share of a step.
  static constexpr double kPriceDrift = 0.1;
  static constexpr int kShortestRest = 2, kRestSpread = 6;

  struct Constraint {
    std::vector<Term> terms;
    int64_t slack, heaviest;
    double unit, weight;  // `unit` makes a shortfall of one average term count as 1
  };
  struct Column {
    std::vector<std::pair<int, int64_t>> uses;  // a constraint, and what choosing adds to it
    double gain = 0;
    int64_t flipped_at = -100;
    bool chosen = false;
  };
  struct Move {
    int column = -1;
    double gain = -HUGE_VAL;
    int64_t flipped_at = 0;
  };

  void add(Inequality given) {
    Constraint constraint{std::move(given.terms), -given.degree, 0, 0, 0};
    int index = constraints_.size();
    double total = 0;
    for (auto [weight, literal] : constraint.terms) {
      columns_[column_of(literal)].uses.emplace_back(index, is_zero(literal) ? -weight : weight);
      constraint.slack += is_zero(literal) ? weight : 0;
      constraint.heaviest = std::max(constraint.heaviest, weight);
      total += weight;
    }
    constraint.unit = constraint.terms.size() / std::max(total, 1.0);
    make_heavier(constraint);
    if (constraint.slack < 0) broken_.insert(index);
    constraints_.push_back(std::move(constraint));
  }

  bool is_true(Literal literal) const {
    return columns_[column_of(literal)].chosen != is_zero(literal);
  }

  // How much of the shortfall goes if the term is flipped.
  int64_t relief(int64_t slack, Term term) const {
    int64_t after = is_true(term.literal) ? slack - term.weight : slack + term.weight;
    return std::min<int64_t>(after, 0) - std::min<int64_t>(slack, 0);
  }

  void make_heavier(Constraint& constraint) {
    constraint.weight += constraint.unit;
    for (Term term : constraint.terms)
      columns_[column_of(term.literal)].gain += constraint.unit * relief(constraint.slack, term);
    meter_.add(10 + 3 * constraint.terms.size());
  }

  void flip(int flipped) {
    Column& column = columns_[flipped];
    double gain = column.gain;
    for (auto [index, change] : column.uses) {
      Constraint& constraint = constraints_[index];
      int64_t before = constraint.slack, after = before + (column.chosen ? -change : change);
      constraint.slack = after;
      if ((before < 0) != (after < 0)) after < 0 ? broken_.insert(index) : broken_.erase(index);
      if (std::min(before, after) >= constraint.heaviest) continue;
      for (Term term : constraint.terms) {
        columns_[column_of(term.literal)].gain +=
            constraint.weight * (relief(after, term) - relief(before, term));
      }
      meter_.add(4 * constraint.terms.size());
    }
    column.gain = -gain, column.chosen = !column.chosen, column.flipped_at = step_;
    if (Cost cost = costs_[flipped]; cost > 0) {
      cost_ += column.chosen ? cost : -cost;
      column.chosen ? costly_chosen_.insert(flipped) : costly_chosen_.erase(flipped);
    }
    meter_.add(30 + 6 * column.uses.size());
  }

  // The best gain wins, and then the column that has rested longest.
  void consider(int candidate, Move& best) const {
    const Column& column = columns_[candidate];
    double gain =
        column.gain + (column.chosen ? price_ : -price_) * static_cast<double>(costs_[candidate]);
    if (gain > best.gain || (gain == best.gain && column.flipped_at < best.flipped_at))
      best = {candidate, gain, column.flipped_at};
  }

  Move best_repair() {
    const auto& broken = broken_.members();
    int64_t rested = step_ - kShortestRest - random_.below(kRestSpread);
    Move best;
    for (size_t tried = 0; tried < std::min<size_t>(broken.size(), kConstraintsToTry); ++tried) {
      const auto& terms = constraints_[broken[random_.below(broken.size())]].terms;
      for (auto [weight, literal] : terms) {
        if (!is_true(literal) && columns_[column_of(literal)].flipped_at <= rested)
          consider(column_of(literal), best);
      }
      meter_.add(40 + 4 * terms.size());
    }
    return best;
  }

  Move best_to_drop() {
    const auto& chosen = costly_chosen_.members();
    Move best;
    for (size_t tried = 0; tried < std::min<size_t>(chosen.size(), kColumnsToTry); ++tried)
      consider(chosen[random_.below(chosen.size())], best);
    meter_.add(8 * kColumnsToTry);
    return best;
  }

  void offer(Goal& goal) {
    std::vector<int> chosen;
    for (size_t column = 0; column < columns_.size(); ++column) {
      if (columns_[column].chosen) chosen.push_back(column);
    }
    meter_.add(20'000 + 20 * columns_.size());
    goal.offer(cost_, chosen);
  }

  const std::vector<Cost>& costs_;
  Meter& meter_;
  Random random_;
  std::vector<Constraint> constraints_;
  std::vector<Column> columns_;
  IndexSet broken_, costly_chosen_;
  Cost cost_ = 0;
  double price_ = 0, price_step_;
  int64_t step_ = 0;
};

}  // namespace

void walk(const Program& program, std::span<const uint8_t> start, uint64_t seed, Goal& goal,
          Meter& meter) {
  Walk(program, seed, meter).run(start, goal);
}
