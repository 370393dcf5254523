#include "cuts.hpp"

#include <numeric>
#include <set>

#include "bit_matrix.hpp"

namespace {

// The small fractions that tables give are whole multiples of one over each of these.
constexpr int64_t kHeaviest = 720'720, kDenominator = 61'440 * kHeaviest, kFine = kHeaviest << 30;
constexpr int64_t kLightest = 100;  // Lighter terms of a cut would make the LP inaccurate.
constexpr double kLeastFraction = 0.02, kLeastDepth = 1e-3;
constexpr double kMostParallel = 0.7;
constexpr size_t kCutsPerRound = 100, kDivisorsPerRow = 6, kMostHalfRows = 3000;

int64_t remainder(Cost number, int64_t divisor) {
  int64_t rest = number % divisor;
  return rest < 0 ? rest + divisor : rest;
}

}  // namespace

bool Cutter::add_cuts(int64_t ticks) {
  std::vector<int> fractional;
  for (int column = 0; column < std::ssize(lp_.simplex.values()); ++column) {
    if (doubt(column) > 1e-5) fractional.push_back(column);
  }
  found_.clear();
  for (auto kind : {&Cutter::cut_the_tableau, &Cutter::cut_single_rows, &Cutter::cut_by_halves,
                    &Cutter::cut_by_cliques}) {
    deadline_ = meter_.ticks() + ticks;
    (this->*kind)(fractional);
  }
  std::ranges::stable_sort(found_, std::greater(), &Cut::merit);
  std::vector<const Cut*> taken;
  // Long cuts slow every pivot, so a round adds about half the entries of the LP's own rows.
  int64_t room = 0;
  for (int row = 0; row < lp_.height(); ++row)
    room += lp_.source(row).is_cut ? 0 : lp_.source(row).row.entries.size();
  room = room / 2 + 1000;
  std::vector<double> direction(2 * solver_.columns());
  for (const Cut& cut : found_) {
    if (taken.size() == kCutsPerRound || room < 0) break;
    for (auto [weight, literal] : cut.inequality.terms) direction[literal] = weight / cut.length;
    auto is_parallel = [&](const Cut* other) {
      double product = 0;
      for (auto [weight, literal] : other->inequality.terms) product += weight * direction[literal];
      meter_.add(other->inequality.terms.size());
      return product > kMostParallel * other->length;
    };
    if (std::ranges::none_of(taken, is_parallel))
      taken.push_back(&cut), room -= cut.inequality.terms.size();
    for (Term term : cut.inequality.terms) direction[term.literal] = 0;
  }
  for (const Cut* cut : taken) log(*cut), lp_.add_cut(cut->inequality);
  return !taken.empty();
}

// Gomory's cuts. A short row of the inverse tends to give a deep and sparse one.
void Cutter::cut_the_tableau(std::vector<int> fractional) {
  std::erase_if(fractional, [&](int column) { return doubt(column) < kLeastFraction; });
  std::ranges::stable_sort(fractional, {}, [&](int column) {
    return lp_.simplex.weight(column) / (doubt(column) * (1 - doubt(column)));
  });
  fractional.resize(std::min(fractional.size(), kCutsPerRound));
  for (int column : fractional) {
    meter_.pause();
    if (meter_.ticks() > deadline_) return;
    Multiples multiples;
    for (int row = 0; double multiplier : lp_.simplex.tableau_row(column)) {
      double fraction = std::fmod(multiplier / lp_.source(row).scale, 1);
      if (std::abs(fraction) > 1e-11)
        multiples.emplace_back(row, std::llround(fraction * kDenominator));
      ++row;
    }
    consider_sum(multiples, kDenominator);
  }
}

// A knapsack is divided by the weights of its fractional columns (Marchand and Wolsey, 2001). That
// gives cover cuts among others, already lifted.
void Cutter::cut_single_rows(std::vector<int>) {
  for (int row = 0; row < lp_.height(); ++row) {
    const Relaxation::Source& source = lp_.source(row);
    if (source.is_cut || source.scale == 1 || !lp_.simplex.is_tight(row)) continue;
    meter_.pause();
    if (meter_.ticks() > deadline_) return;
    std::set<int64_t> divisors;
    for (auto [weight, literal] : solver_.inequality(source.id).terms) {
      if (doubt(column_of(literal)) > 1e-5 && divisors.size() < kDivisorsPerRow)
        divisors.insert(weight);
    }
    for (int64_t divisor : divisors) {
      for (int64_t times : {1, 2, 4}) consider_sum({{row, times}}, divisor);
    }
  }
}

// Zero-half cuts: nearly tight rows whose sum has an odd bound, and even coefficients on the
// fractional columns. Gaussian elimination modulo 2 finds some (Koster, Zymolka and Kutschka,
// 2009).
void Cutter::cut_by_halves(std::vector<int> fractional) {
  std::ranges::stable_sort(fractional, std::greater(), [&](int column) { return doubt(column); });
  std::vector<int> rows, place(lp_.simplex.values().size(), -1);
  std::vector<double> slacks;
  for (int row = 0; row < lp_.height() && rows.size() < kMostHalfRows; ++row) {
    double slack = lp_.slack(lp_.source(row)) * lp_.source(row).scale;
    if (slack < 0.9 && lp_.source(row).scale < 1000) rows.push_back(row), slacks.push_back(slack);
  }
  // A sum has a bit for each fractional column, one for the bound, and one for each of its rows.
  int odd = fractional.size(), count = rows.size();
  for (int at = 0; at < odd; ++at) place[fractional[at]] = at;
  BitMatrix sums(count, odd + 1 + count);
  for (int at = 0; at < count; ++at) {
    const Relaxation::Source& source = lp_.source(rows[at]);
    auto is_odd = [&](double number) { return std::llround(number * source.scale) % 2 != 0; };
    if (is_odd(source.row.lower)) flip(sums[at], odd);
    for (auto [column, coefficient] : source.row.entries) {
      if (is_odd(coefficient) && place[column] >= 0) flip(sums[at], place[column]);
      if (is_odd(coefficient) && value(column) > 0.5) flip(sums[at], odd);
    }
    flip(sums[at], odd + 1 + at);
  }
  std::vector<int> sizes(count, 1);
  std::vector<uint8_t> is_done(count);
  auto try_sum = [&](int sum) {
    if (!sums.test(sum, odd) || meter_.ticks() > deadline_) return;
    double loss = slacks[sum];
    for (int at = 0; at < odd && loss < 0.9; ++at)
      loss += sums.test(sum, at) * doubt(fractional[at]), meter_.add(2);
    if (loss >= 0.9) return;
    Multiples multiples;
    for (int at = 0; at < count; ++at) {
      if (sums.test(sum, odd + 1 + at)) multiples.emplace_back(rows[at], 1);
    }
    meter_.add(2 * count);
    consider_sum(multiples, 2), is_done[sum] = true;
  };
  for (int bit = 0; bit < odd && meter_.ticks() < deadline_; ++bit) {
    meter_.pause();
    std::vector<int> having;
    for (int at = 0; at < count; ++at) {
      if (!is_done[at] && sums.test(at, bit)) having.push_back(at);
    }
    meter_.add(3 * count + having.size() * (20 + (odd + count) / 64));
    if (having.empty()) continue;
    int pivot = std::ranges::min(having, {}, [&](int at) { return sizes[at] + 1e4 * slacks[at]; });
    is_done[pivot] = true;
    for (int at : having) {
      if (at == pivot) continue;
      std::ranges::transform(sums[at], sums[pivot], sums[at].begin(), std::bit_xor());
      slacks[at] += slacks[pivot], sizes[at] += sizes[pivot];
      try_sum(at);
    }
  }
}

// At most one of some literals holds, if propagation shows that each rules out the later ones.
void Cutter::cut_by_cliques(std::vector<int> fractional) {
  std::vector<uint8_t> is_used(2 * solver_.columns());
  auto keep_rivals = [&](Literal member, auto& candidates, bool is_first) {
    solver_.decide(member);
    bool holds = solver_.propagate();
    for (Literal implied : is_first ? solver_.above(0).subspan(1) : std::span<Literal>()) {
      if (column_of(implied) < std::ssize(lp_.simplex.values()))
        candidates.push_back(opposite(implied));
    }
    std::erase_if(candidates, [&](Literal at) { return !holds || !solver_.is_false(at); });
    solver_.undo_trial(0);
    meter_.add(5 * candidates.size());
  };
  for (int column : fractional) {
    for (Literal first : {one(column), zero(column)}) {
      if (is_used[first] || !solver_.is_free(column) || meter_.ticks() > deadline_) continue;
      std::vector<Literal> rivals;
      keep_rivals(first, rivals, true);
      std::ranges::stable_sort(rivals, {}, [&](Literal at) { return truth(at); });
      Inequality cut{{{1, opposite(first)}}, 0};
      double sum = truth(first);
      // Literals that are false in the LP only make a cut stronger, and must wait until there is
      // one.
      while (!rivals.empty() && (truth(rivals.back()) > 1e-6 || sum > 1.02)) {
        Literal next = rivals.back();
        cut.terms.push_back({1, opposite(next)}), ++cut.degree, sum += truth(next);
        keep_rivals(next, rivals, false);
      }
      if (sum <= 1.02) continue;
      for (Term term : cut.terms) is_used[opposite(term.literal)] = true;
      consider(std::move(cut));
    }
  }
}

// A proof has no rule for Gomory's mixed-integer function, so there plain division stands in.
void Cutter::consider_sum(Multiples multiples, int64_t divisor) {
  auto cut = solver_.proof ? divided(multiples, divisor, false) : rounded(multiples, divisor);
  consider(std::move(cut), std::move(multiples), divisor);
}

void Cutter::log(const Cut& cut) {
  if (!solver_.proof) return;
  if (!cut.multiples.empty()) return void(divided(cut.multiples, cut.divisor, true));
  std::vector<Literal> literals;
  for (Term term : cut.inequality.terms) literals.push_back(term.literal);
  solver_.proof->constraints.push_back(solver_.log_clique(literals));
}

// Chvátal's cut. Each weight is raised to a multiple of the divisor, by its literal that is nearly
// false in the LP.
std::optional<Inequality> Cutter::divided(const Multiples& multiples, int64_t divisor, bool logs) {
  Derivation rows;
  for (auto [row, times] : multiples)
    rows.multipliers.emplace_back(lp_.source(row).id, remainder(times, divisor));
  if (!sum_.add_up(rows, 0)) return {};
  Proof& proof = *solver_.proof;
  Proof::Sum sum;
  Inequality cut{{}, 0};
  Cost need = -sum_.capacity, total = 0;
  for (int column : sum_.support) {
    bool is_high = value(column) > 0.5;
    Cost weight = -sum_.weights[column], raise = remainder(is_high ? weight : -weight, divisor);
    if (logs) sum.add(proof.name(one(column) ^ is_high), raise);
    weight += is_high ? -raise : raise;
    need -= is_high * raise + std::min<Cost>(weight, 0);
    Cost size = std::max(weight, -weight) / divisor;
    if ((total += size) > int64_t{1} << 60) return {};
    if (size > 0) cut.terms.push_back({static_cast<int64_t>(size), one(column) ^ (weight < 0)});
  }
  if (need <= 0 || need > total * divisor) return {};
  cut.degree = (need - 1) / divisor + 1;
  if (logs) {
    for (auto [id, multiplier] : rows.multipliers) sum.add(proof.constraints[id], multiplier);
    proof.constraints.push_back(proof.derive(sum.divide(divisor)));
  }
  return cut;
}

void Cutter::consider(std::optional<Inequality> cut, Multiples multiples, int64_t divisor) {
  if (!cut) return;
  double missed = cut->degree, length = 0;
  for (auto [weight, literal] : cut->terms) {
    missed -= weight * truth(literal);
    length += static_cast<double>(weight) * weight;
  }
  length = std::sqrt(length);
  double merit = missed / length / std::pow(cut->terms.size(), 0.3);  // Short cuts are cheaper.
  if (missed > kLeastDepth * length)
    found_.push_back({std::move(*cut), length, merit, std::move(multiples), divisor});
}

// Each row is an equation with a whole slack. In their sum, the columns near 1 are complemented,
// since the formula expects all but the basic ones at 0.
std::optional<Inequality> Cutter::rounded(const Multiples& multiples, int64_t divisor) {
  Derivation rows;
  for (auto [row, times] : multiples)
    rows.multipliers.emplace_back(lp_.source(row).id, remainder(times, divisor));
  if (!sum_.add_up(rows, 0)) return {};
  Cost fraction = sum_.capacity;
  for (int column : sum_.support) fraction -= value(column) > 0.5 ? sum_.weights[column] : 0;
  fraction = remainder(fraction, divisor);
  if (std::min(fraction, divisor - fraction) <= kLeastFraction * divisor) return {};
  // Gomory's function, in units of 1 / kFine and rounded up.
  auto strengthened = [&](Cost coefficient) -> Cost {
    Cost rest = remainder(coefficient, divisor);
    if (rest == 0) return 0;
    return rest <= fraction ? (rest * kFine - 1) / fraction + 1
                            : ((divisor - rest) * kFine - 1) / (divisor - fraction) + 1;
  };
  // The cut is that the terms of this objective and the slacks together reach kFine.
  Objective columns;
  for (int column : sum_.support) {
    bool is_high = value(column) > 0.5;
    if (Cost weight = strengthened(is_high ? -sum_.weights[column] : sum_.weights[column]))
      columns.terms.push_back({-weight, is_high ? zero(column) : one(column)});
  }
  meter_.add(40 * sum_.support.size());
  rows.reset(&columns);
  for (auto [row, times] : multiples) {
    if (lp_.source(row).opposite < 0)
      rows.multipliers.emplace_back(lp_.source(row).id, strengthened(times));
  }
  if (!sum_.add_up(rows, -kFine)) return {};
  return coarsened(-sum_.capacity);
}

// The sum as a slightly weaker inequality with small weights, and without the noise of rounding.
std::optional<Inequality> Cutter::coarsened(Cost need) const {
  std::vector<Objective::Term> terms;
  Cost heaviest = 0;
  for (int column : sum_.support) {
    Cost weight = sum_.weights[column];
    Objective::Term term{weight < 0 ? -weight : weight, weight < 0 ? one(column) : zero(column)};
    need += weight > 0 ? weight : 0;
    if (solver_.is_free(column) || solver_.level_of(term.literal) > 0) {
      terms.push_back(term), heaviest = std::max(heaviest, term.weight);
    } else if (solver_.is_true(term.literal)) {
      need -= term.weight;
    }
  }
  meter_.add(30 * terms.size());
  if (need <= 0 || heaviest == 0) return {};
  Cost cap = need, step = (std::min(heaviest, cap) - 1) / kHeaviest + 1;
  Inequality cut{{}, 0};
  int64_t common = 0;
  // Rounding a weight up is free. Rounding it down is paid for from the need.
  for (auto [given, literal] : terms) {
    Cost weight = std::min(given, cap);
    int64_t steps = weight < kLightest * step ? 0 : (weight + step - step / 64 - 1) / step;
    need -= std::max<Cost>(weight - steps * step, 0);
    if (steps > 0) cut.terms.push_back({steps, literal}), common = std::gcd(common, steps);
  }
  if (need <= 0 || common == 0 || need / step > int64_t{1} << 60) return {};
  cut.degree = (need - 1) / step / common + 1;
  for (Term& term : cut.terms) term.weight /= common;
  return cut;
}
