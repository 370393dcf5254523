// The trail, and the propagation of each kind of constraint.
#include "solver.hpp"

#include <array>
#include <functional>

Solver::Solver(const Program& program, Meter& meter)
    : meter_(meter), rows_(program.matrix.rows.size()) {
  const Matrix& matrix = program.matrix;
  for (int column = 0; column < matrix.columns(); ++column) add_column();
  costs_ = matrix.costs;
  arena_.reserve(matrix.rows.items.size() + kHeader * matrix.rows.size());
  for (int row = 0; row < matrix.rows.size(); ++row) add_clause(matrix.rows[row]);
  for (const Inequality& inequality : program.inequalities) learn_inequality(inequality);
  attach_inequalities();
  meter.add(30 * matrix.rows.items.size() + 60 * matrix.columns());
}

std::span<const Literal> Solver::above(int level) const {
  return std::span(trail_).subspan(level < this->level() ? levels_[level].trail_size
                                                         : trail_.size());
}

std::vector<Literal> Solver::negated_decisions() const {
  std::vector<Literal> literals;
  for (Literal literal : above(0)) {
    if (assigned_[column_of(literal)].reason.kind == Reason::kDecided)
      literals.push_back(opposite(literal));
  }
  return literals;
}

int Solver::add_column() {
  int column = columns();
  assigned_.emplace_back();
  costs_.push_back(0);
  was_chosen.push_back(false);
  marks_.push_back(kUnseen);
  values_.resize(2 * columns());
  watches_.resize(2 * columns());
  if (!occurrences_.empty()) occurrences_.resize(2 * columns());
  activity.add_column();
  return column;
}

void Solver::add_clause(std::span<const Literal> literals, int glue, ProofId id) {
  assert(level() == 0);
  explanation_.clear();
  for (Literal literal : literals) {
    if (is_true(literal)) return;
    if (!is_false(literal)) explanation_.push_back(literal);
  }
  if (explanation_.size() > 1) {
    store(explanation_, glue, id);
  } else if (explanation_.empty()) {
    contradictory_ = true;
  } else {
    assign(explanation_[0], {Reason::kDecided, 0});
  }
}

Solver::ClauseAt Solver::store(std::span<const Literal> literals, int glue, ProofId id) {
  assert(literals.size() >= 2);  // Two of them are watched.
  if (arena_.size() + kHeader + literals.size() > INT32_MAX) throw std::bad_alloc();
  ClauseAt at = arena_.size(), watched = literals.size() == 2 ? -1 : at;
  arena_.insert(arena_.end(), {static_cast<int32_t>(literals.size()), glue, 0, 0, 2, id});
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  watches_[literals[0]].push_back({literals[1], watched});
  watches_[literals[1]].push_back({literals[0], watched});
  return at;
}

void Solver::log_units() {
  while (proof && unit_ids_.size() < trail_.size() - above(0).size())
    unit_ids_.push_back(log(std::span(trail_).subspan(unit_ids_.size(), 1)));
}

// Each literal in turn holds, or else all before it do. Dividing the sum rounds the count up.
ProofId Solver::log_clique(std::span<const Literal> literals) {
  if (!proof) return 0;
  Proof::Sum sum;
  Proof::Terms terms;
  std::vector<ProofId> steps;
  for (int before = 0; Literal literal : literals) {
    if (before > 0 && !is_true(literal)) {
      bool is_tried = propagate() && is_free(column_of(literal));
      if (is_tried) decide(opposite(literal));
      // A pair may propagate only the other way round.
      for (Literal other : literals.first(propagate() ? before : 0)) {
        if (!is_true(other)) steps.push_back(log(std::array{literal, other}));
      }
      undo_trial(0);
    }
    terms.emplace_back(std::max(before, 1), literal);
    if (before > 0)
      sum.multiply(before - 1)
          .add(steps.emplace_back(proof->at_least(terms, before)))
          .divide(before);
    terms.back().first = 1, ++before;
  }
  ProofId id = proof->derive(sum);
  for (ProofId step : steps) proof->forget(step);
  return id;
}

ConstraintId Solver::learn_inequality(Inequality inequality) {
  std::ranges::stable_sort(inequality.terms, std::greater(), &Term::weight);
  linear_.push_back({std::move(inequality), 0});
  return rows_ + linear_.size() - 1;
}

void Solver::attach_inequalities() {
  assert(level() == 0);
  if (linear_.empty() || !propagate()) return;
  occurrences_.assign(2 * columns(), {});
  for (size_t index = 0; index < linear_.size(); ++index) {
    auto& [given, slack, is_dropped] = linear_[index];
    if (is_dropped) given = {};
    slack = -given.degree;
    bool is_counted = !given.is_group();
    for (auto [weight, literal] : given.terms) {
      if (is_false(literal)) continue;
      slack += weight;
      occurrences_[literal].push_back({static_cast<int>(index), is_counted ? weight : 0});
    }
    meter_.add(20 * given.terms.size());
  }
  attached_ = linear_.size();
  for (size_t index = 0; index < linear_.size(); ++index)
    contradictory_ |= !propagate_inequality(index);
}

void Solver::assign(Literal literal, Reason reason) {
  int column = column_of(literal);
  assert(is_free(column));
  values_[literal] = 1;
  values_[opposite(literal)] = -1;
  assigned_[column] = {level(), static_cast<int>(trail_.size()), reason};
  trail_.push_back(literal);
  if (!is_zero(literal)) paid_ += costs_[column];
}

void Solver::decide(Literal literal) {
  assert(propagated_ == trail_.size());
  levels_.push_back({trail_.size(), bound_reasons_.size()});
  if (!is_true(literal)) assign(literal, {Reason::kDecided, 0});
}

void Solver::imply(std::span<const Literal> literals, std::vector<Literal> reason) {
  assert(std::ranges::all_of(reason, [&](Literal literal) { return is_false(literal); }));
  Reason stored{Reason::kBound, static_cast<int>(bound_reasons_.size())};
  bound_reasons_.push_back(std::move(reason));
  for (Literal literal : literals) assign(literal, stored);
}

void Solver::backjump(int target) {
  for (Literal literal : above(target)) was_chosen[column_of(literal)] = !is_zero(literal);
  undo_trial(target);
}

void Solver::undo_trial(int target) {
  if (target >= level()) return;
  size_t kept = levels_[target].trail_size;
  for (size_t at = kept; !occurrences_.empty() && at < propagated_; ++at) {
    for (auto [index, weight] : occurrences_[opposite(trail_[at])]) linear_[index].slack += weight;
  }
  for (Literal literal : above(target)) {
    values_[literal] = values_[opposite(literal)] = 0;
    if (!is_zero(literal)) paid_ -= costs_[column_of(literal)];
    activity.insert(column_of(literal));
  }
  trail_.resize(propagated_ = kept);
  bound_reasons_.resize(levels_[target].bound_reasons);
  levels_.resize(target);
}

bool Solver::propagate() {
  if (contradictory_) return conflict.clear(), false;
  bool holds = true;
  while (holds && propagated_ < trail_.size()) {
    Literal falsified = opposite(trail_[propagated_++]);
    holds = propagate_clauses(falsified);
    if (occurrences_.empty()) continue;
    // Every slack must fall even after a conflict, since jumping back raises them all.
    for (auto [index, weight] : occurrences_[falsified]) {
      linear_[index].slack -= weight;
      holds = holds && (weight ? propagate_inequality(index)
                               : propagate_group(linear_[index].given, falsified));
    }
    meter_.add(6 * occurrences_[falsified].size());
  }
  contradictory_ = !holds && level() == 0;
  return holds;
}

bool Solver::propagate_clauses(Literal falsified) {
  std::vector<Watch>& watches = watches_[falsified];
  int64_t ticks = 45 + 3 * watches.size();
  const int8_t* values = values_.data();
  Watch *kept = watches.data(), *next = kept, *end = kept + watches.size();
  bool holds = true;
  while (holds && next != end) {
    Watch watch = *kept++ = *next++;
    if (values[watch.blocker] > 0) continue;
    if (watch.clause < 0) {
      holds = values[watch.blocker] == 0;
      holds ? assign(watch.blocker, {Reason::kLiteral, falsified})
            : conflict.assign({watch.blocker, falsified});
      continue;
    }
    ticks += 20;
    int32_t* header = &arena_[watch.clause];
    Literal *literals = header + kHeader, other = literals[0] ^ literals[1] ^ falsified;
    kept[-1].blocker = other;
    if (values[other] > 0) continue;
    // Going on from where the last look ended keeps long clauses linear along a branch.
    int size = header[kSize], resume = header[kResumeAt], spare = resume;
    while (spare < size && values[literals[spare]] < 0) ++spare;
    ticks += spare - resume;
    if (spare == size) {
      for (spare = 2; spare < resume && values[literals[spare]] < 0;) ++spare;
      ticks += spare;
      if (spare == resume) spare = size;
    }
    if (spare < size) {
      header[kResumeAt] = spare;
      literals[0] = other;
      literals[1] = std::exchange(literals[spare], falsified);
      watches_[literals[1]].push_back(*--kept);
    } else if (values[other] < 0) {
      conflict.assign(literals, literals + size);
      holds = false;
    } else {
      assign(other, {Reason::kClause, watch.clause});
    }
  }
  watches.resize(std::copy(next, end, kept) - watches.data());
  meter_.add(ticks);
  return holds;
}

bool Solver::propagate_group(const Inequality& group, Literal falsified) {
  meter_.add(2 * group.terms.size());
  for (auto [weight, literal] : group.terms) {
    if (literal == falsified || is_true(literal)) continue;
    if (is_false(literal)) return conflict.assign({literal, falsified}), false;
    assign(literal, {Reason::kLiteral, falsified});
  }
  return true;
}

bool Solver::propagate_inequality(int index) {
  const auto& [given, slack, is_dropped] = linear_[index];
  if (slack < 0) return explain(given, -1, conflict), false;
  for (auto [weight, literal] : given.terms) {
    if (weight <= slack) break;
    meter_.add(2);
    if (is_free(column_of(literal))) assign(literal, {Reason::kInequality, index});
  }
  return true;
}
