// Simulated annealing over state codes, with the number of product terms as the cost.
//
// The temperature that suits a machine depends on how many terms a move disturbs. So the caller
// gives the share of moves that should go uphill, and the temperature follows that.
#pragma once

#include "cover.hpp"
#include "minimizer/spelling.hpp"

// Inputs, state, next state or -1, and outputs.
using Transition = std::tuple<std::string, int, int, std::string>;
using Codes = std::vector<std::string>;

class Annealer {
 public:
  // Starts from these codes and their cover.
  Annealer(int inputs, int outputs, std::vector<Transition> rows, const Codes& codes,
           const std::vector<TermView>& terms, std::vector<int> pinned, uint64_t seed)
      : inputs_(inputs),
        bits_(codes.at(0).size()),
        rows_(std::move(rows)),
        pinned_(std::move(pinned)),
        codes_(codes),
        function_(Space(inputs + bits_, std::array{bits_ + outputs}), seed),
        places_(rows_.size(), {-1, -1}) {
    for (size_t row = 0; row < rows_.size(); ++row) enter(row);
    for (const TermView& term : terms) {
      if (const auto cube = cube_of(function_.space, term)) cover_.terms.add(*cube);
    }
    reduce(function_, cover_.terms);
    best_codes_ = codes_, best_terms_ = cover_.terms;
  }

  // Returns the work that it took, which is a little more than was asked for.
  double run(double work, double uphill) {
    Meter& meter = function_.meter;
    const double started = meter.work();
    while (kSlowdown * (meter.work() - started) < work) {
      const double before = meter.work();
      try_move(uphill);
      const double until = meter.work() + kPerturbingShare * (meter.work() - before);
      for (; meter.work() < until; meter.add(10)) cover_.perturb();
      if (cover_.terms.size() < best_size()) best_codes_ = codes_, best_terms_ = cover_.terms;
    }
    return kSlowdown * (meter.work() - started);
  }

  int best_size() const { return best_terms_.size(); }
  auto best() const { return std::pair(best_codes_, spelled(function_.space, best_terms_)); }

 private:
  // On so few cubes, a tick takes this much longer than one of the general minimizer.
  static constexpr double kSlowdown = 1.7;
  // Perturbing the cover gets this much work for each unit that goes into moves.
  static constexpr double kPerturbingShare = 0.1;
  static constexpr double kCooling = 0.1;  // how much an uphill move lowers the odds of another
  static constexpr double kHighestOdds = 0.6;
  // A move that overshoots by more terms than this hardly ever drops enough of them again.
  static constexpr int kMostExtraTerms = 4;
  static constexpr double kMirrorChance = 0.4, kWiderChance = 0.5, kAdjacentChance = 0.7;

  int below(size_t limit) { return function_.random.below(limit); }
  bool chance(double probability) { return below(1 << 24) < probability * (1 << 24); }

  // Gives the function the row's 1s and 0s under the present codes.
  void enter(int row) {
    const auto& [given, state, target, answer] = rows_[row];
    const Term term{given + codes_[state],
                    (target < 0 ? std::string(bits_, '-') : codes_[target]) + answer};
    Cube cube = inputs_of(function_.space, term);
    for (int value : {0, 1}) {
      CubeSet& list = value ? function_.care.inside : function_.off;
      int& id = places_[row][value];
      if (id >= 0) list.erase(id);
      const auto has_value = [&](int at) { return term.second[at] == "01"[value]; };
      id = feed(function_.space, cube, has_value) ? list.add(cube) : -1;
    }
    function_.meter.add(term.first.size() + term.second.size());
  }

  // Gives the states these codes, and returns the 1s of the rows that change.
  std::vector<Cube> recode(const Codes& codes) {
    std::vector<Cube> ones;
    std::vector<char> moves(codes.size() + 1);
    for (size_t state = 0; state < codes.size(); ++state)
      moves[state + 1] = codes[state] != codes_[state];
    codes_ = codes;
    for (size_t row = 0; row < rows_.size(); ++row) {
      if (!moves[std::get<1>(rows_[row]) + 1] && !moves[std::get<2>(rows_[row]) + 1]) continue;
      enter(row);
      if (const int id = places_[row][1]; id >= 0)
        ones.push_back(copy_of(function_.care.inside[id]));
    }
    return ones;
  }

  void try_move(double uphill) {
    function_.meter.add(20 + 4 * codes_.size());
    const Codes before = codes_, after = bits_ ? proposed() : codes_;
    const auto stays = [&](int state) { return after.at(state) == before[state]; };
    if (after == before || !std::ranges::all_of(pinned_, stays)) return;
    kept_ = cover_.terms;
    int most = kept_.size();
    while (chance(odds_)) ++most;
    if (!cover_.mend(recode(after), most + kMostExtraTerms) || cover_.terms.size() > most) {
      cover_.terms = kept_;
      recode(before);
    }
    odds_ *= cover_.terms.size() > kept_.size() ? 1 - kCooling : 1 + kCooling * uphill;
    odds_ = std::min(odds_, kHighestOdds);
  }

  Codes proposed() {
    Codes codes = codes_;
    const int state = below(codes.size()), bit = below(bits_);
    if (chance(kMirrorChance)) {
      // Mirroring a whole face keeps the terms inside it, which single swaps would tear apart.
      std::string face = codes[state];
      for (face[bit] = '-'; chance(kWiderChance);) face[below(bits_)] = '-';
      const auto fits = [](char wide, char own) { return wide == '-' || wide == own; };
      for (std::string& code : codes) code[bit] ^= std::ranges::equal(face, code, fits);
      return codes;
    }
    std::string code = codes[below(codes.size())];
    code[bit] ^= chance(kAdjacentChance);
    std::ranges::replace(codes, code, codes_[state]);
    codes[state] = code;
    return codes;
  }

  const int inputs_, bits_;
  const std::vector<Transition> rows_;
  const std::vector<int> pinned_;
  Codes codes_, best_codes_;
  Function function_;
  std::vector<std::array<int, 2>> places_;  // of each row's 0s and 1s in the function, or -1
  MendedCover cover_{function_};
  CubeSet kept_ = cover_.terms, best_terms_ = cover_.terms;
  double odds_ = 0.1;  // The chance that a move may add one more term.
};
