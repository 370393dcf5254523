// Branch and bound on a cost network. Each factor in turn takes in its variables' costs, and hands
// back in equal parts what each value must cost at least (MPLP: Globerson and Jaakkola, 2007). No
// tuple is left with a negative cost, so the cheapest values add up to a bound.
#pragma once

#include "network.hpp"
#include "search.hpp"

class NetworkSearch {
 public:
  NetworkSearch(Search& search, Network network)
      : search_(search), network_(std::move(network)), scale_(kScaledTotal / network_.forbidden) {
    for (Network::Factor& factor : network_.factors) {
      for (int64_t& cost : factor.costs) cost *= scale_;
    }
    for (int at = 0; at < network_.values.size(); ++at) {
      Variable& variable = variables_.emplace_back();
      for (int column : network_.values[at]) {
        variable.values.push_back(variable.live++);
        variable.costs.push_back(scale_ * search.program.matrix.costs[column]);
      }
    }
    for (const Network::Factor& factor : network_.factors) {
      auto& own = moved_.emplace_back();
      for (int at : factor.scope) own.emplace_back(variables_[at].live);
    }
  }

  // Returns true once no cover is cheaper than the best, and false if the rows that the network
  // lacks matter. After an interruption it goes on.
  bool run() {
    search_.set_style({});
    for (;;) {
      if (raise_bound()) {
        if (offer_cheapest_values()) continue;
        if (!branch()) return false;
      } else if (open_.empty()) {
        return true;
      } else {
        take_other_branch();
      }
      if (has_drifted_) return false;
    }
  }

 private:
  static constexpr int64_t kScaledTotal = int64_t{1} << 48, kLargestMove = int64_t{1} << 54;
  // Sweeps end once one closes less than this share of the gap.
  static constexpr double kLeastGain = 0.02, kLeastGainAtRoot = 0.002;
  static constexpr double kTensionKept = 0.9;

  struct Variable {
    std::vector<int> values;  // The live ones come first.
    int live = 0, cheapest = 0;
    std::vector<int64_t> costs, least;
    double tension = 0;

    std::span<int> domain() { return std::span(values).first(live); }
  };
  struct Branch {
    size_t trail_size;
    int variable, middle;
    bool is_low;
  };

  int64_t allowed() const {
    return scale_ * (std::min<Cost>(search_.goal.upper(), network_.forbidden) - 1);
  }

  void keep(int at, auto is_kept) {
    Variable& variable = variables_[at];
    int live =
        std::ranges::partition(variable.domain(), is_kept).begin() - variable.domain().begin();
    if (live < variable.live) trail_.emplace_back(at, std::exchange(variable.live, live));
  }

  // Returns false if the node has no cheaper cover. Values come back on the way up the tree, so
  // only a whole sweep gives a bound.
  bool raise_bound() {
    for (Cost before = -kInfinite, bound = 0;; before = std::exchange(bound, 0)) {
      for (size_t factor = 0; factor < moved_.size(); ++factor) move_costs(factor);
      for (Variable& variable : variables_) {
        variable.cheapest =
            std::ranges::min(variable.domain(), {}, [&](int at) { return variable.costs[at]; });
        bound += variable.costs[variable.cheapest];
      }
      Cost gap = allowed() - bound;
      if (gap < 0) return false;
      if (open_.empty()) search_.goal.prove((bound + scale_ - 1) / scale_);
      for (int at = 0; Variable& own : variables_)
        keep(at++, [&](int value) { return own.costs[value] - own.costs[own.cheapest] <= gap; });
      double least_gain = open_.empty() ? kLeastGainAtRoot : kLeastGain;
      if (has_drifted_ || bound - before <= least_gain * std::clamp<Cost>(bound, 0, gap))
        return true;
    }
  }

  void move_costs(int factor) {
    search_.meter.pause();
    const std::vector<int>& scope = network_.factors[factor].scope;
    for (int place = 0; int at : scope) {
      Variable& variable = variables_[at];
      variable.least.assign(variable.costs.size(), INT64_MAX);
      for (int value : variable.domain()) variable.costs[value] -= moved_[factor][place][value];
      search_.meter.add(20 + 5 * variable.live), ++place;
    }
    least_tuple(network_.factors[factor], 0, 0, 0);
    for (int place = 0; int at : scope) {
      Variable& variable = variables_[at];
      for (int value : variable.domain()) {
        int64_t least = variable.least[value], parts = scope.size();
        int64_t part = least / parts - (least % parts < 0);
        int64_t& moved = moved_[factor][place][value];
        moved = part - std::exchange(variable.costs[value], part);
        has_drifted_ |= std::abs(moved) > kLargestMove;
      }
      ++place;
    }
  }

  // Of those that start with the values so far. It leaves each value's least in its variable.
  int64_t least_tuple(const Network::Factor& factor, size_t place, size_t cell, int64_t sum) {
    Variable& variable = variables_[factor.scope[place]];
    int64_t least = INT64_MAX;
    cell *= variable.costs.size();
    auto visit = [&](auto cost_with) {
      for (int value : variable.domain()) {
        int64_t cost = cost_with(cell + value, sum + variable.costs[value]);
        variable.least[value] = std::min(variable.least[value], cost);
        least = std::min(least, cost);
      }
    };
    if (place + 1 == factor.scope.size()) {
      visit([&](size_t own, int64_t paid) { return paid + factor.costs[own]; });
    } else {
      visit([&](size_t own, int64_t paid) { return least_tuple(factor, place + 1, own, paid); });
    }
    search_.meter.add(5 + variable.live);
    return least;
  }

  // The solver fills in the other columns. Returns whether that gave a better cover.
  bool offer_cheapest_values() {
    Cost cost = 0, before = search_.goal.upper();
    for (Variable& variable : variables_)
      cost += variable.costs[variable.cheapest], variable.tension *= kTensionKept;
    for (size_t at = 0; at < moved_.size(); ++at) {
      const auto& [scope, costs] = network_.factors[at];
      int64_t cell = 0, rest = 0;
      for (int place = 0; int own : scope) {
        cell = cell * variables_[own].costs.size() + variables_[own].cheapest;
        rest -= moved_[at][place++][variables_[own].cheapest];
      }
      cost += rest += costs[cell];
      for (int own : scope) variables_[own].tension += std::min(rest, allowed()) + 1;
    }
    if (cost > allowed()) return false;
    std::vector<Literal> chosen;
    for (int at = 0; const Variable& variable : variables_)
      chosen.push_back(one(network_.values[at++][variable.cheapest]));
    search_.solve(chosen, 100);
    return search_.goal.upper() < before;
  }

  // Halves the values of the variable whose factors disagree most with the cheapest values.
  bool branch() {
    auto urgency = [](const Variable& own) { return own.live > 1 ? own.tension / own.live : -1; };
    auto variable = std::ranges::max_element(variables_, {}, urgency);
    if (variable->live == 1) return false;
    std::ranges::sort(variable->domain());
    int at = variable - variables_.begin(), middle = variable->values[variable->live / 2];
    bool is_low = variable->cheapest < middle;
    open_.push_back({trail_.size(), at, middle, !is_low});
    keep(at, [&](int value) { return (value < middle) == is_low; });
    return true;
  }

  void take_other_branch() {
    Branch branch = open_.back();
    open_.pop_back();
    for (; trail_.size() > branch.trail_size; trail_.pop_back())
      variables_[trail_.back().first].live = trail_.back().second;
    keep(branch.variable, [&](int value) { return (value < branch.middle) == branch.is_low; });
  }

  Search& search_;
  Network network_;
  int64_t scale_;  // Costs are multiplied by it, so that little is lost when they are split.
  std::vector<Variable> variables_;
  // What each factor has handed to each value of each of its variables.
  std::vector<std::vector<std::vector<int64_t>>> moved_;
  std::vector<std::pair<int, int>> trail_;  // variables, and how many values they had
  std::vector<Branch> open_;
  bool has_drifted_ =
      false;  // Costs have gone round in circles for so long that they may overflow.
};
