#include "linear_rows.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <numeric>

namespace {

struct Term {
  int32_t literal;
  int64_t weight;
};

int64_t ceiling(int64_t number, int64_t divisor) {
  return number / divisor + (number % divisor > 0);
}

void add_at_least(const std::vector<Term>& terms, int sign, int64_t bound, int32_t origin,
                  NormalRows& normal) {
  for (const Term& term : terms) bound -= std::min<int64_t>(sign * term.weight, 0);
  if (bound <= 0) return;
  bool is_clause =
      std::ranges::all_of(terms, [&](const Term& term) { return std::abs(term.weight) >= bound; });
  Inequalities& inequalities = normal.inequalities;
  auto& literals = is_clause ? normal.clause_literals : inequalities.literals;
  for (const Term& term : terms) {
    literals.push_back(sign * term.weight > 0 ? term.literal : -term.literal);
    if (!is_clause) inequalities.weights.push_back(std::min(std::abs(term.weight), bound));
  }
  if (is_clause) {
    normal.clause_ends.push_back(literals.size());
    normal.clause_origins.push_back(origin);
  } else {
    inequalities.starts.push_back(literals.size());
    inequalities.bounds.push_back(bound);
    inequalities.origins.push_back(origin);
  }
}

}  // namespace

NormalRows normalize(const LinearRows& rows) {
  assert(rows.starts.size() == rows.lows.size() + 1 && rows.lows.size() == rows.highs.size());
  NormalRows normal;
  std::vector<Term> terms;
  std::vector<int32_t> term_of(rows.literal_of.size(), -1);
  for (size_t row = 0; row < rows.lows.size(); ++row) {
    if (rows.lows[row] == LinearRows::kNoLimit && rows.highs[row] == LinearRows::kNoLimit) continue;
    terms.clear();
    int64_t unit = rows.scale;  // the largest that leaves this row's weights whole
    for (int64_t at = rows.starts[row]; at < rows.starts[row + 1]; ++at) {
      int32_t column = rows.columns[at];
      int64_t weight = rows.numbers[rows.weights[at]];
      assert(rows.literal_of[column] > 0);
      if (unit > 1) unit = std::gcd(unit, weight);
      if (term_of[column] < 0) {
        term_of[column] = terms.size();
        terms.push_back({column, 0});
      }
      terms[term_of[column]].weight += weight;
    }
    for (Term& term : terms) {
      term_of[term.literal] = -1;
      term = {rows.literal_of[term.literal], unit > 1 ? term.weight / unit : term.weight};
    }
    std::erase_if(terms, [](const Term& term) { return term.weight == 0; });
    if (rows.lows[row] != LinearRows::kNoLimit) {
      add_at_least(terms, 1, ceiling(rows.lows[row], unit), row, normal);
    }
    if (rows.highs[row] != LinearRows::kNoLimit) {
      add_at_least(terms, -1, ceiling(-rows.highs[row], unit), row, normal);
    }
  }
  return normal;
}
