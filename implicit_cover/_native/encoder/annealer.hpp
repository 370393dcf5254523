// Simulated annealing over state codes, with the number of product terms as the cost.
//
// The temperature that suits a machine depends on how many terms a move disturbs. So the caller
// gives the share of moves that should go uphill, and the temperature follows that.
#pragma once

#include "cover.hpp"

// The inputs and then the present code; the next code and then the outputs.
using Line = std::pair<std::string, std::string>;

struct Encoding {
  std::vector<std::string> codes;
  std::vector<Line> terms;
};

class Annealer {
 public:
  virtual ~Annealer() = default;
  // Goes on from these codes and their cover, which become the best.
  virtual void adopt(const Encoding& start) = 0;
  // Returns the work that it took, which is a little more than was asked for.
  virtual double run(double work, double uphill) = 0;
  virtual int best_size() const = 0;
  virtual Encoding best() const = 0;
};

template <class Set>
class SizedAnnealer final : public Annealer {
 public:
  SizedAnnealer(const Machine& machine, const std::vector<int>& pinned, uint64_t seed)
      : states_(machine.states),
        inputs_(machine.inputs),
        outputs_(machine.outputs),
        bits_(machine.bits),
        random_(seed),
        rows_(machine, meter_),
        is_pinned_(states_),
        flipped_(states_) {
    for (int state : pinned) is_pinned_.at(state) = true;
  }

  void adopt(const Encoding& start) override {
    for (int state = 0; state < states_; ++state) {
      const Set code = positions_of<Set>('1', start.codes[state], 0);
      rows_.flip_code_bits(state, code ^ rows_.code(state));
    }
    std::vector<Product> products;
    for (const auto& [cube, outputs] : start.terms) {
      const Set inputs = literals_of<Set>(std::string_view(cube).substr(0, inputs_), bits_);
      const Set code = literals_of<Set>(std::string_view(cube).substr(inputs_), 0);
      products.push_back({inputs | code, positions_of<Set>('1', outputs, 0)});
    }
    cover_.adopt(products);
    remember();
  }

  double run(double work, double uphill) override {
    const double started = meter_.work();
    while (meter_.work() < started + work) {
      const double before = meter_.work();
      try_move(uphill);
      perturb(kPerturbingShare * (meter_.work() - before));
      if (cover_.size() < best_size()) remember();
    }
    return meter_.work() - started;
  }

  int best_size() const override { return static_cast<int>(best_products_.size()); }

  Encoding best() const override {
    Encoding found;
    for (const Set& code : best_codes_) found.codes.push_back(digits(code, bits_));
    for (const auto& [cube, outputs] : best_products_) {
      std::string tested(inputs_ + bits_, '-');
      cube.for_each([&](int literal) {
        const int variable = literal / 2;
        tested[variable < bits_ ? inputs_ + variable : variable - bits_] = "01"[literal % 2];
      });
      found.terms.emplace_back(tested, digits(outputs, bits_ + outputs_));
    }
    return found;
  }

 private:
  using Product = typename Cover<Set>::Product;

  // Perturbing the cover gets this much work for each unit that goes into moves.
  static constexpr double kPerturbingShare = 0.2;
  static constexpr double kCooling = 0.1;  // how much an uphill move lowers the odds of another
  static constexpr double kHighestOdds = 0.6;
  // A move that overshoots by more terms than this hardly ever drops enough of them again.
  static constexpr int kMostExtraTerms = 3;
  static constexpr double kMirrorChance = 0.4, kWiderChance = 0.5, kAdjacentChance = 0.7;

  static std::string digits(const Set& ones, int length) {
    std::string text(length, '0');
    ones.for_each([&](int at) { text[at] = '1'; });
    return text;
  }

  void remember() {
    best_products_ = cover_.products();
    best_codes_.clear();
    for (int state = 0; state < states_; ++state) best_codes_.push_back(rows_.code(state));
  }

  bool chance(double probability) { return random_.below(1 << 24) < probability * (1 << 24); }

  void perturb(double allowed) {
    for (perturbing_owed_ += allowed; perturbing_owed_ > 0;) {
      const double before = meter_.work();
      meter_.add(10);
      cover_.begin_change();
      cover_.perturb();
      cover_.keep_change();
      perturbing_owed_ -= meter_.work() - before;
    }
  }

  void try_move(double uphill) {
    meter_.add(20 + states_ / 2);
    if (bits_) propose();
    if (!moved_.empty() && std::ranges::none_of(moved_, [&](int at) { return is_pinned_[at]; })) {
      const int before = cover_.size();
      int most = before;
      while (chance(odds_)) ++most;
      move_if_within(most);
      odds_ *= cover_.size() > before ? 1 - kCooling : 1 + kCooling * uphill;
      odds_ = std::min(odds_, kHighestOdds);
    }
    for (int state : moved_) flipped_[state] = {};
    moved_.clear();
  }

  void move_if_within(int most) {
    for (int state : moved_) rows_.flip_code_bits(state, flipped_[state]);
    cover_.begin_change();
    if (cover_.follow(moved_, flipped_, most + kMostExtraTerms)) {
      cover_.try_to_drop_changed();
      if (cover_.size() <= most) return cover_.keep_change();
    }
    cover_.undo_change();
    for (int state : moved_) rows_.flip_code_bits(state, flipped_[state]);
  }

  void propose() {
    const int state = random_.below(states_), bit = random_.below(bits_);
    if (chance(kMirrorChance)) {
      // Mirroring a whole face keeps the terms inside it, which single swaps would tear apart.
      Set mirror, free;
      mirror.flip(bit), free.flip(bit);
      while (chance(kWiderChance)) {
        if (const int other = random_.below(bits_); !free.has(other)) free.flip(other);
      }
      for (int other = 0; other < states_; ++other) {
        if (free.includes(rows_.code(other) ^ rows_.code(state))) move(other, mirror);
      }
      return;
    }
    Set code = rows_.code(random_.below(states_));
    if (chance(kAdjacentChance)) code.flip(bit);
    const Set difference = code ^ rows_.code(state);
    if (!difference) return;
    for (int other = 0; other < states_; ++other) {
      if (other == state || rows_.code(other) == code) move(other, difference);
    }
  }

  void move(int state, const Set& bits) { moved_.push_back(state), flipped_[state] = bits; }

  const int states_, inputs_, outputs_, bits_;
  Meter meter_{nullptr, 8e-9};  // A tick takes twice as long as one of the general minimizer.
  Random random_;
  Rows<Set> rows_;
  Cover<Set> cover_{rows_, meter_, random_};
  std::vector<char> is_pinned_;
  std::vector<int> moved_;
  std::vector<Set> flipped_;  // for each state, the bits that the move changes
  double odds_ = 0.1;         // The chance that a move may add one more term.
  double perturbing_owed_ = 0;
  std::vector<Set> best_codes_;
  std::vector<Product> best_products_;
};
