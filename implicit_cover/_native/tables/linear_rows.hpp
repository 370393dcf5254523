// Rows `low <= weights · columns <= high` over 0/1 columns, as clauses and inequalities. They are
// just what `TableBuilder.add_at_least` would make of each limit of each row.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

#include "arrays.hpp"

namespace nb = nanobind;

class NormalRows {
 public:
  // `block` is a `RowBlock`, and `inequality` the class of that name.
  NormalRows(nb::handle block, nb::handle literal_of, nb::object inequality)
      : block_(nb::borrow(block)),
        row_names_(block.attr("names")),
        inequality_(std::move(inequality)),
        literal_of_(to_vector<int32_t>(literal_of)),
        shared_(2 * literal_of_.size() + 1) {}

  // Takes the block's numbers in units of `1 / scale`, so small that no sum over a row overflows.
  // Gives the arguments of `TableBuilder.add_normal_rows`.
  nb::tuple scaled(nb::handle lows, nb::handle highs, nb::handle values, int64_t scale) {
    Buffer<int64_t> starts(block_.attr("starts")), low(lows), high(highs), numbers(values);
    Buffer<int32_t> columns(block_.attr("columns")), weights(block_.attr("weights"));
    std::vector<int32_t> term_of(literal_of_.size(), -1);
    for (size_t row = 0; row < low.items().size(); ++row) {
      terms_.clear();
      int64_t unit = scale;  // the largest that leaves this row's weights whole
      for (int64_t at = starts.items()[row]; at < starts.items()[row + 1]; ++at) {
        int32_t column = columns.items()[at];
        int64_t weight = numbers.items()[weights.items()[at]];
        if (unit > 1) unit = std::gcd(unit, weight);
        if (term_of[column] < 0) {
          term_of[column] = terms_.size();
          terms_.push_back({column, 0});
        }
        terms_[term_of[column]].weight += weight;
      }
      for (Term& term : terms_) {
        term_of[term.literal] = -1;
        term = {literal_of_[term.literal], unit > 1 ? term.weight / unit : term.weight};
      }
      std::erase_if(terms_, [](const Term& term) { return term.weight == 0; });
      if (low.items()[row] != kNoLimit) add_at_least(1, ceiling(low.items()[row], unit), row);
      if (high.items()[row] != kNoLimit) add_at_least(-1, ceiling(-high.items()[row], unit), row);
    }
    return nb::make_tuple(to_array(ends_), to_array(literals_), names_, inequalities_);
  }

 private:
  static constexpr int64_t kNoLimit = std::numeric_limits<int64_t>::min();

  struct Term {
    int32_t literal;
    int64_t weight;
  };

  static int64_t ceiling(int64_t number, int64_t divisor) {
    return number / divisor + (number % divisor > 0);
  }

  void add_at_least(int sign, int64_t bound, size_t row) {
    for (Term term : terms_) bound -= std::min<int64_t>(sign * term.weight, 0);
    if (bound <= 0) return;
    auto literal = [&](Term term) {
      assert(term.literal > 0);
      return sign * term.weight > 0 ? term.literal : -term.literal;
    };
    auto weight = [&](Term term) { return std::min(std::abs(term.weight), bound); };
    if (std::ranges::all_of(terms_, [&](Term term) { return weight(term) == bound; })) {
      for (Term term : terms_) literals_.push_back(literal(term));
      ends_.push_back(literals_.size());
      names_.append(row_names_[row]);
    } else {
      inequalities_.append(inequality_(each(weight), each(literal), bound, row_names_[row]));
    }
  }

  // A tuple with a number for each term. Equal ones share an object, which saves most of the
  // memory.
  nb::tuple each(auto number_of) {
    nb::list numbers;
    for (Term term : terms_) {
      size_t at = number_of(term) + literal_of_.size();
      nb::object own, &number = at < shared_.size() ? shared_[at] : own;
      numbers.append(number ? number : number = nb::int_(number_of(term)));
    }
    return nb::tuple(numbers);
  }

  nb::object block_, row_names_, inequality_;
  std::vector<int32_t> literal_of_;
  std::vector<nb::object> shared_;
  std::vector<Term> terms_;  // of the present row
  std::vector<int64_t> ends_;
  std::vector<int32_t> literals_;
  nb::list names_, inequalities_;
};
