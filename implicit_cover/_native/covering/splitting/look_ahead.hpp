// Splits a table by look-ahead: both values of a column are tried, and the column for which both
// settle the most is branched on. The piece in which the least is settled is split next.
//
// The pieces are the leaves of a whole binary tree, and hold only its decisions. So they share out
// all covers, whatever the trials have concluded.
#pragma once

#include <optional>

#include "../cdcl/solver.hpp"

class LookAhead {
 public:
  using Cube = std::vector<Literal>;

  LookAhead(const Program& program, Meter& meter)
      : program_(program), meter_(meter), solver_(program, meter) {}

  // At least two pieces, and at most so many. The table must have a column.
  std::vector<Cube> split(size_t most) {
    std::vector<Piece> pieces(1);
    while (pieces.size() < most) {
      auto largest = std::ranges::min_element(pieces, {}, &Piece::settled);
      if (largest->settled == kAll) break;
      std::optional<Fork> fork = best_fork(largest->cube);
      if (!fork) {
        largest->settled = kAll;
        continue;
      }
      Piece other = *largest;
      largest->add(zero(fork->column), fork->if_zero);
      other.add(one(fork->column), fork->if_one);
      pieces.push_back(std::move(other));
    }
    if (pieces.size() == 1) return {{zero(0)}, {one(0)}};
    std::ranges::stable_sort(pieces, {}, &Piece::settled);
    std::vector<Cube> cubes;
    for (Piece& piece : pieces) cubes.push_back(std::move(piece.cube));
    return cubes;
  }

 private:
  static constexpr double kAll = std::numeric_limits<double>::infinity();
  static constexpr size_t kCandidates = 200;
  // What a literal gains by being assigned at all, and by a row that it satisfies, relative to a
  // row that it shortens.
  static constexpr double kAssigned = 0.25, kSatisfied = 0.1;

  struct Piece {
    Cube cube;
    double settled = 0;

    void add(Literal literal, double gain) { cube.push_back(literal), settled += gain; }
  };
  struct Fork {
    int column;
    double if_zero, if_one;
  };

  // There is none if the trials refute the cube, or settle all that they try.
  std::optional<Fork> best_fork(const Cube& cube) {
    solver_.undo_trial(0);
    if (solver_.is_contradictory() || !solver_.propagate()) return {};
    if (!std::ranges::all_of(cube, [&](Literal literal) { return assume(literal); })) return {};
    weigh_literals();
    std::vector<Fork> forks;
    for (int column : candidates()) {
      meter_.pause();
      if (!solver_.is_free(column)) continue;
      Fork fork{column, trial(zero(column)), trial(one(column))};
      if (fork.if_zero < kAll && fork.if_one < kAll) {
        forks.push_back(fork);
      } else if (!assume(fork.if_zero < kAll ? zero(column) : one(column))) {
        return {};
      }
    }
    std::erase_if(forks, [&](const Fork& fork) { return !solver_.is_free(fork.column); });
    if (forks.empty()) return {};
    return std::ranges::max(forks, {}, [](const Fork& fork) { return fork.if_zero * fork.if_one; });
  }

  bool assume(Literal literal) {
    if (solver_.is_false(literal)) return false;
    solver_.decide(literal);
    return solver_.propagate();
  }

  double trial(Literal literal) {
    int level = solver_.level();
    double gain = assume(literal) ? 0 : kAll;
    for (Literal implied : solver_.above(level)) gain += gains_[implied];
    solver_.undo_trial(level);
    return gain;
  }

  // A short row counts for more than a long one, since it is closer to forcing a column.
  void weigh_literals() {
    const Matrix& matrix = program_.matrix;
    gains_.assign(2 * matrix.columns(), kAssigned);
    auto credit = [&](Literal entry, double share) {
      gains_[opposite(entry)] += share * share;
      gains_[entry] += kSatisfied * share * share;
    };
    for (int row = 0; row < matrix.rows.size(); ++row) {
      auto entries = matrix.rows[row];
      if (std::ranges::any_of(entries, [&](Literal at) { return solver_.is_true(at); })) continue;
      auto open = std::ranges::count_if(entries, [&](Literal at) { return !solver_.is_false(at); });
      for (Literal entry : entries) credit(entry, 2.0 / open);
    }
    for (const Inequality& inequality : program_.inequalities) {
      int64_t slack = -inequality.degree;
      for (auto [weight, literal] : inequality.terms)
        slack += solver_.is_false(literal) ? 0 : weight;
      for (auto [weight, literal] : inequality.terms)
        credit(literal, std::min(1.0, weight / (slack + 1.0)));
      meter_.add(5 * inequality.terms.size());
    }
    meter_.add(5 * matrix.rows.items.size() + 20 * matrix.columns());
  }

  std::vector<int> candidates() const {
    std::vector<int> columns;
    for (int column = 0; column < program_.matrix.columns(); ++column) {
      if (solver_.is_free(column)) columns.push_back(column);
    }
    auto last = columns.begin() + std::min(kCandidates, columns.size());
    std::ranges::partial_sort(columns, last, {}, [&](int column) {
      return std::pair(-gains_[zero(column)] * gains_[one(column)], column);
    });
    columns.erase(last, columns.end());
    return columns;
  }

  const Program& program_;
  Meter& meter_;
  Solver solver_;
  std::vector<double> gains_;
};
