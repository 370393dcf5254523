// What is left of a program under a solver's assignment, as a search of its own.
#pragma once

#include "../reduction.hpp"
#include "search.hpp"

class Rest : Goal {
 public:
  explicit Rest(Search& whole)
      : whole_(whole), paid_(whole.solver.paid()), cover_(whole.program.matrix.columns()) {
    std::vector<int> places(cover_.size());
    for (int column = 0; column < std::ssize(cover_); ++column) {
      cover_[column] = whole.solver.is_true(one(column));
      if (!whole.solver.is_free(column)) continue;
      places[column] = columns_.size();
      columns_.push_back(column);
      program_.matrix.costs.push_back(whole.program.matrix.costs[column]);
    }
    const Lists& rows = whole.program.matrix.rows;
    for (int row = 0; row < rows.size(); ++row) {
      if (std::ranges::none_of(rows[row], [&](Literal at) { return whole.solver.is_true(at); }))
        add(as_inequality(rows[row]), places);
    }
    for (const Inequality& inequality : whole.program.inequalities) add(inequality, places);
    whole.meter.add(10 * cover_.size() + 3 * rows.items.size());
    if (program_.inequalities.empty() && whole.options.reduce) {
      reduction_ = reduce(std::move(program_.matrix), whole.options, whole.meter);
      program_.matrix = std::move(reduction_->core.matrix);
      paid_ += reduction_->offset;
    }
  }

  // The method must return only once no cover is cheaper than the best. Returns whether it did.
  bool search(int64_t ticks, auto method) {
    struct Exhausted {};
    Meter meter;
    meter.report = [&, reported = int64_t{0}](double) mutable {
      whole_.meter.add(meter.ticks() - std::exchange(reported, meter.ticks()));
      whole_.meter.pause();
      if (meter.ticks() > ticks) throw Exhausted();
    };
    try {
      Search own(program_, whole_.options, *this, meter);
      method(own);
    } catch (Exhausted) {
      return false;
    }
    return true;
  }

 private:
  void add(Inequality row, const std::vector<int>& places) {
    whole_.meter.add(30 + 5 * row.terms.size());
    std::erase_if(row.terms, [&](Term term) {
      row.degree -= whole_.solver.is_true(term.literal) * term.weight;
      return !whole_.solver.is_free(column_of(term.literal));
    });
    if (row.degree <= 0) return;
    for (auto& [weight, literal] : row.terms)
      weight = std::min(weight, row.degree),
      literal = moved_to(places[column_of(literal)], literal);
    if (std::ranges::any_of(row.terms, [&](Term term) { return term.weight < row.degree; }))
      return program_.inequalities.push_back(std::move(row));
    std::ranges::sort(row.terms, {}, &Term::literal);
    for (Term term : row.terms) program_.matrix.rows.items.push_back(term.literal);
    program_.matrix.rows.end_list();
  }

  Cost upper() const override {
    return whole_.goal.upper() >= kInfinite ? kInfinite : whole_.goal.upper() - paid_;
  }

  void prove(Cost) override {}  // The assignment may have ruled out cheaper covers.

  void offer(Cost cost, std::span<const int> chosen) override {
    std::vector<uint8_t> own(program_.matrix.columns());
    for (int column : chosen) own[column] = true;
    if (reduction_) own = reduction_->lift(own);
    for (size_t at = 0; at < columns_.size(); ++at) cover_[columns_[at]] = own[at];
    std::vector<int> lifted;
    for (int column = 0; column < std::ssize(cover_); ++column) {
      if (cover_[column]) lifted.push_back(column);
    }
    whole_.goal.offer(paid_ + cost, lifted);
  }

  Search& whole_;
  Cost paid_;
  std::vector<uint8_t> cover_;
  std::vector<int> columns_;
  Program program_;
  std::optional<Reduction> reduction_;
};
