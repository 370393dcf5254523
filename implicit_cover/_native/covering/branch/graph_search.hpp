// If every row has two 1s, the table is a graph, and the columns that a cover leaves out are an
// independent set. This searches for the heaviest one, with all sets of vertices as bit masks.
//
// A colour here is a clique, from which a set takes at most one vertex. Each node colours as many
// candidates as the gap to the best set can pay for, and branches only on the others (San Segundo's
// BBMC). Most of those are then spared, because taking one would leave some colours without a
// vertex (Li, Jiang and Manya's MoMC). A heavy vertex spreads its weight over several colours.
//
// This is a clique search on the complement, kept beside `cliques/search.hpp` because sparing
// vertices pays on dense graphs: it is six times as fast on 160 vertices with 90% of all edges.
#pragma once

#include "../engines.hpp"
#include "bits.hpp"
#include "graph.hpp"

template <int kWords>
class GraphSearch {
 public:
  // `order` lists the columns. Later ones are branched on first.
  GraphSearch(const Graph& graph, const std::vector<Cost>& costs, std::vector<int> order,
              Goal& goal, Meter& meter, Allowance allowance)
      : order_(std::move(order)),
        goal_(goal),
        meter_(meter),
        allowance_(allowance),
        neighbours_(order_.size()),
        non_neighbours_(order_.size()),
        weight_left_(order_.size()) {
    std::vector<int> vertex_of(order_.size());
    for (int vertex = 0; int column : order_) vertex_of[column] = vertex, all_.insert(vertex++);
    for (int vertex = 0; int column : order_) {
      weights_.push_back(costs[column]);
      total_ += weights_.back();
      non_neighbours_[vertex] = all_;
      non_neighbours_[vertex].erase(vertex);
      for (int other : graph[column])
        neighbours_[vertex].insert(vertex_of[other]),
            non_neighbours_[vertex].erase(vertex_of[other]);
      ++vertex;
    }
  }

  int64_t run() {
    if (goal_.upper() > total_) offer(0);
    goal_.prove(total_ - most_weight_of(all_));
    expand(all_, 0);
    return nodes_;
  }

 private:
  using Set = BitSet<kWords>;
  struct Colour {
    Set members;
    int64_t weight;
  };

  // The one vertex that both sets have, or else one of these two.
  static constexpr int kNone = -1, kSeveral = -2;
  static int only_common(const Set& first, const Set& second) {
    int found = kNone;
    for (int at = 0; at < kWords; ++at) {
      Word bits = first.words[at] & second.words[at];
      if (!bits) continue;
      if (found != kNone || (bits & (bits - 1))) return kSeveral;
      found = 64 * at + std::countr_zero(bits);
    }
    return found;
  }

  // The weight of the set that the best cover leaves out. Only heavier sets are wanted.
  int64_t best() const { return total_ - static_cast<int64_t>(goal_.upper()); }

  void offer(int64_t weight) {
    std::vector<int> chosen;
    all_.for_each([&](int vertex) {
      if (!taken_.has(vertex)) chosen.push_back(order_[vertex]);
    });
    goal_.offer(total_ - weight, chosen);
  }

  // The depth is at most the number of vertices, and a frame holds a few sets.
  void expand(const Set& candidates, int64_t weight) {
    ++nodes_;
    meter_.pause();
    if (weight > best() && candidates.first() < 0) return offer(weight);
    Set branches =
        weight > best() ? candidates : unpaid_after_conflicts(colour(candidates, best() - weight));
    Set earlier = candidates;
    int64_t begun = meter_.ticks();
    branches.for_each([&](int vertex) { earlier.erase(vertex); });
    branches.for_each([&](int vertex) {
      Set next = earlier;
      next &= non_neighbours_[vertex];
      taken_.insert(vertex);
      if (!allowance_.is_up(meter_.ticks(), begun) || !hand_back(next, weight + weights_[vertex]))
        expand(next, weight + weights_[vertex]);
      taken_.erase(vertex);
      earlier.insert(vertex);
    });
  }

  // Only the candidates stay free, so that the subproblem is a graph again.
  bool hand_back(const Set& candidates, int64_t weight) {
    std::vector<Literal> assumptions;
    all_.for_each([&](int vertex) {
      if (candidates.has(vertex)) return;
      assumptions.push_back(taken_.has(vertex) ? zero(order_[vertex]) : one(order_[vertex]));
    });
    return goal_.defer(assumptions, total_ - weight - most_weight_of(candidates));
  }

  int64_t most_weight_of(const Set& candidates) {
    colour(candidates, total_);
    int64_t most = 0;
    for (const Colour& own : colours_) most += own.weight;
    return most;
  }

  // Makes colours that weigh at most `gap` together. Returns the vertices with weight left.
  Set colour(Set open, int64_t gap) {
    colours_.clear();
    open.for_each([&](int vertex) { weight_left_[vertex] = weights_[vertex]; });
    for (int first; gap > 0 && (first = open.first()) >= 0;) {
      Colour own{{}, gap};
      Set fitting = open;
      for (int vertex = first; vertex >= 0; vertex = fitting.first()) {
        own.members.insert(vertex);
        own.weight = std::min(own.weight, weight_left_[vertex]);
        fitting &= neighbours_[vertex];
        meter_.add(5 + kWords);
      }
      own.members.for_each([&](int vertex) {
        if ((weight_left_[vertex] -= own.weight) == 0) open.erase(vertex);
      });
      gap -= own.weight;
      colours_.push_back(own);
    }
    meter_.add(40);
    return open;
  }

  // The vertices whose weight neither colours nor conflicts pay for. Only they need a branch.
  Set unpaid_after_conflicts(Set open) {
    Set(open).for_each([&](int vertex) {
      while (weight_left_[vertex] > 0 && pay_by_conflict(vertex)) continue;
      if (weight_left_[vertex] == 0) open.erase(vertex);
    });
    return open;
  }

  // Takes the vertex on trial, and then the last vertex of each colour that has only one left. If
  // a colour runs empty, no set has the vertex and all the colours that led there.
  bool pay_by_conflict(int vertex) {
    Set allowed = non_neighbours_[vertex];
    allowed.insert(vertex);
    forced_.clear();
    unforced_.clear();
    for (int at = 0; at < std::ssize(colours_); ++at) {
      if (colours_[at].weight > 0) unforced_.push_back(at);
    }
    for (size_t before = -1; before != forced_.size();) {
      before = forced_.size();
      meter_.add(10 + (2 + kWords) * unforced_.size());
      size_t kept = 0;
      for (int at : unforced_) {
        int last = only_common(colours_[at].members, allowed);
        if (last == kNone) return charge(vertex, at), true;
        if (last == kSeveral) {
          unforced_[kept++] = at;
          continue;
        }
        forced_.emplace_back(at, last);
        allowed &= non_neighbours_[last];
        allowed.insert(last);
      }
      unforced_.resize(kept);
    }
    return false;
  }

  // Takes the least weight in a conflict from the vertex, and from each colour that is to blame.
  void charge(int vertex, int emptied) {
    // Each excluded vertex of a blamed colour blames the first forced vertex that excluded it.
    Set unexplained = colours_[emptied].members;
    unexplained &= non_neighbours_[vertex];
    excluded_by_.resize(forced_.size());
    Set allowed = non_neighbours_[vertex];
    for (size_t at = 0; at < forced_.size(); ++at) {
      excluded_by_[at] = allowed;
      excluded_by_[at] &= neighbours_[forced_[at].second];
      allowed &= non_neighbours_[forced_[at].second];
    }
    blamed_.assign(1, emptied);
    int64_t least = std::min(weight_left_[vertex], colours_[emptied].weight);
    for (size_t at = forced_.size(); at-- > 0;) {
      if (!(unexplained & excluded_by_[at])) continue;
      const Colour& own = colours_[blamed_.emplace_back(forced_[at].first)];
      least = std::min(least, own.weight);
      unexplained |= own.members;
    }
    assert(least > 0);  // Only colours with weight left take part in a conflict.
    weight_left_[vertex] -= least;
    for (int at : blamed_) colours_[at].weight -= least;
    meter_.add(30 + 3 * kWords * forced_.size());
  }

  std::vector<int> order_;
  Goal& goal_;
  Meter& meter_;
  Allowance allowance_;
  std::vector<Set> neighbours_, non_neighbours_;
  std::vector<int64_t> weights_, weight_left_;
  Set all_, taken_;
  int64_t total_ = 0, nodes_ = 0;

  std::vector<Colour> colours_;
  std::vector<std::pair<int, int>> forced_;  // a colour, and its last vertex
  std::vector<int> unforced_, blamed_;
  std::vector<Set> excluded_by_;
};
