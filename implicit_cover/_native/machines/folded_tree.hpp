// A prefix tree on its way to a machine (Lang, Pearlmutter and Price). Red nodes are states of the
// machine. Any other node is open until it is folded into a red one, with all that follows it, or
// turns red itself. States are thus numbered as they are discovered, and no machine is met under
// two numberings. An open node is blue if it is the root, or the child of a red one.
#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <vector>

using Classes = std::vector<std::vector<int>>;

// A node has a cell for each column. A positive cell is a child, a negative one is an output, and 0
// is unspecified. Node 1 is the root, and a child has a higher number than its parent.
struct PrefixTree {
  PrefixTree(std::vector<int> all_cells, int column_count)
      : cells(std::move(all_cells)), columns(column_count), weights(cells.size() / columns) {
    std::vector<int> uses(1 - std::ranges::min(cells));
    for (int at = static_cast<int>(cells.size()) - 1; at >= columns; --at) {
      if (cells[at] < 0) ++uses[-cells[at]];
      weights[at / columns] += cells[at] > 0 ? weights[cells[at]] : cells[at] < 0;
    }
    for (int count : uses) surprise.push_back(std::log2((weights[1] + 1.0f) / (count + 1.0f)));
  }

  int nodes() const { return static_cast<int>(weights.size()); }

  std::vector<int> cells;
  int columns;
  std::vector<int> weights;     // the outputs at and below each node
  std::vector<float> surprise;  // for each output, the bits of evidence in meeting it again
};

class FoldedTree {
 public:
  static constexpr int kNewState = -1;
  static constexpr float kClash = -1;

  struct Mark {
    size_t changes;
    int states;
  };

  // No two of the first red nodes can share a state.
  FoldedTree(const PrefixTree& tree, const std::vector<int>& reds)
      : tree_(tree),
        cells_(tree.cells),
        weights_(tree.weights),
        state_of_(tree.nodes(), kNewState),
        merged_into_(tree.nodes()),
        pairs_(tree.cells.size()) {
    for (int node : reds) turn_red(node);
  }

  int states() const { return static_cast<int>(reds_.size()); }
  int weight(int node) const { return weights_[node]; }
  int nodes() const { return tree_.nodes(); }
  bool is_open(int node) const { return !merged_into_[node] && state_of_[node] == kNewState; }

  void find_blues(std::vector<int>& blues) {
    blues.assign(is_open(find(1)), find(1));
    for (int red : reds_) {
      for (int at = red * tree_.columns; at < (red + 1) * tree_.columns; ++at) {
        if (cells_[at] > 0 && is_open(find(cells_[at]))) blues.push_back(find(cells_[at]));
      }
    }
    steps += reds_.size() * tree_.columns;
  }

  // The evidence for folding an open node into this state, or `kClash`. Nothing changes.
  float evidence(int node, int state) {
    Mark before = mark();
    float found = fold<false>(node, state);
    undo(before);
    return found;
  }

  // The state must be `kNewState`, or one with which the node does not clash.
  void decide(int node, int state) {
    if (state == kNewState) {
      turn_red(node);
    } else {
      fold<true>(node, state);
    }
  }

  Mark mark() const { return {changes_.size(), states()}; }

  void undo(Mark mark) {
    for (; changes_.size() > mark.changes; changes_.pop_back()) {
      *changes_.back().first = changes_.back().second;
    }
    for (; states() > mark.states; reds_.pop_back()) state_of_[reds_.back()] = kNewState;
  }

  // Once no node is blue: the nodes of each state, counted from 0 at the root.
  Classes classes() const {
    Classes members(states());
    for (int node = 1; node < nodes(); ++node) members[state_of_[find(node)]].push_back(node - 1);
    return members;
  }

  int64_t steps = 0;

 private:
  int find(int node) const {
    while (merged_into_[node]) node = merged_into_[node];
    return node;
  }

  void turn_red(int node) {
    assert(is_open(node));
    state_of_[node] = states();
    reds_.push_back(node);
  }

  void change(int& place, int value) {
    changes_.emplace_back(&place, place);
    place = value;
  }

  template <bool kKeepWeights>
  float fold(int node, int state) {
    assert(is_open(node) && state < states());
    const int columns = tree_.columns;
    auto *next = pairs_.data(), *end = next;
    *end++ = {reds_[state], node};
    float evidence = 0;
    for (; next < end && evidence != kClash; ++next) {
      int into = find(next->first), from = find(next->second);
      if (into == from) continue;
      if (state_of_[from] != kNewState) std::swap(into, from);
      if (state_of_[from] != kNewState) {
        evidence = kClash;
        break;
      }
      change(merged_into_[from], into);
      if (kKeepWeights && state_of_[into] == kNewState) {
        change(weights_[into], weights_[into] + weights_[from]);
      }
      int *kept = &cells_[into * columns], *folded = &cells_[from * columns];
      for (int column = 0; column < columns; ++column) {
        int cell = folded[column];
        if (!cell) continue;
        if (!kept[column]) {
          change(kept[column], cell);
        } else if (cell > 0) {
          *end++ = {kept[column], cell};
        } else if (cell == kept[column]) {
          evidence += tree_.surprise[-cell];
        } else {
          evidence = kClash;
          break;
        }
      }
    }
    steps += (next - pairs_.data() + 2) * columns;
    return evidence;
  }

  const PrefixTree& tree_;
  std::vector<int> cells_, weights_, state_of_, merged_into_, reds_;
  std::vector<std::pair<int, int>> pairs_;
  std::vector<std::pair<int*, int>> changes_;
};
