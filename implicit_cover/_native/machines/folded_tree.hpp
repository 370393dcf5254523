// A prefix tree on its way to a machine (Lang, Pearlmutter and Price). Red nodes are states of the
// machine. A cell of a red node that points to another kind of node is blue: its subtree is either
// folded into a red node, or its root turns red. States are thus numbered as they are discovered,
// and no machine is met under two numberings.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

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
    size_t changes = 0;
    int states = 1;
  };

  explicit FoldedTree(const PrefixTree& tree)
      : tree_(tree),
        cells_(tree.cells),
        weights_(tree.weights),
        state_of_(tree.nodes(), kNewState),
        pairs_(tree.nodes()) {
    turn_red(1);
  }

  int states() const { return static_cast<int>(reds_.size()); }
  int weight(int blue) const { return weights_[cells_[blue]]; }

  void find_blues(std::vector<int>& blues) {
    blues.clear();
    for (int red : reds_) {
      for (int at = red * tree_.columns; at < (red + 1) * tree_.columns; ++at) {
        if (cells_[at] > 0 && state_of_[cells_[at]] == kNewState) blues.push_back(at);
      }
    }
    steps += reds_.size() * tree_.columns;
  }

  // The evidence for leading the blue cell to this state, or `kClash`. Nothing changes.
  float evidence(int blue, int state) {
    Mark before = mark();
    float found = fold<false>(blue, state);
    undo(before);
    return found;
  }

  // The state must be `kNewState`, or one with which the cell does not clash.
  void decide(int blue, int state) {
    if (state == kNewState) {
      turn_red(cells_[blue]);
    } else {
      fold<true>(blue, state);
    }
  }

  Mark mark() const { return {changes_.size(), states()}; }

  void undo(Mark mark) {
    for (; changes_.size() > mark.changes; changes_.pop_back()) {
      *changes_.back().first = changes_.back().second;
    }
    for (; states() > mark.states; reds_.pop_back()) state_of_[reds_.back()] = kNewState;
  }

  // Once no cell is blue: the state of each node of the prefix tree, from the root on.
  std::vector<int> states_of_nodes() const {
    std::vector<int> states(tree_.nodes() - 1);
    for (size_t at = 0; at < tree_.cells.size(); ++at) {
      if (int child = tree_.cells[at]; child > 0) {
        int red = reds_[states[at / tree_.columns - 1]];
        states[child - 1] = state_of_[cells_[red * tree_.columns + at % tree_.columns]];
      }
    }
    return states;
  }

  int64_t steps = 0;

 private:
  void turn_red(int node) {
    state_of_[node] = states();
    reds_.push_back(node);
  }

  void change(int& place, int value) {
    changes_.emplace_back(&place, place);
    place = value;
  }

  // The second node of each pair has been cut off, so it comes up once and never changes.
  template <bool kKeepWeights>
  float fold(int blue, int state) {
    const int columns = tree_.columns;
    auto *next = pairs_.data(), *end = next;
    *end++ = {reds_[state], cells_[blue]};
    change(cells_[blue], reds_[state]);
    float evidence = 0;
    for (; next < end && evidence != kClash; ++next) {
      auto [into, from] = *next;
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
  std::vector<int> cells_, weights_, state_of_, reds_;
  std::vector<std::pair<int, int>> pairs_;
  std::vector<std::pair<int*, int>> changes_;
};
