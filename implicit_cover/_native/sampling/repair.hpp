// Makes some literals true in a model of clauses, and flips few other variables to keep it a model.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <span>
#include <vector>

#include "random.hpp"

using Model = std::vector<uint8_t>;  // By variable, from 1.
using Cube = std::span<const int>;

inline bool holds(const Model& model, int literal) {
  return model[std::abs(literal)] == (literal > 0);
}
inline bool meets(const Model& model, Cube cube) {
  return std::ranges::all_of(cube, [&](int literal) { return holds(model, literal); });
}
inline size_t index_of(int literal) { return 2 * std::abs(literal) + (literal > 0); }

class Repair {
 public:
  Repair(std::vector<std::vector<int>> clauses, int variables)
      : pinned(variables + 1), clauses_(std::move(clauses)), having_(2 * variables + 2) {
    for (size_t at = 0; at < clauses_.size(); ++at) {
      for (int literal : clauses_[at]) having_[index_of(literal)].push_back(at);
    }
  }

  // No variable flips twice, so this may fail, which leaves the model as it was. It cannot fail if
  // nothing is pinned and it only flips towards a `guide`, a model that meets the cube.
  bool force(Model& model, Cube cube, const Model* guide, Random& random) {
    made_true.clear(), broken_.clear();
    if (std::ranges::any_of(cube,
                            [&](int at) { return pinned[std::abs(at)] && !holds(model, at); }))
      return false;
    for (int literal : cube) {
      if (!holds(model, literal)) make_true(model, literal);
      ++pinned[std::abs(literal)];
    }
    size_t direct = made_true.size();
    bool is_model = mend(model, guide, random) && meets(model, cube);
    for (int literal : cube) --pinned[std::abs(literal)];
    for (int literal : std::span(made_true).subspan(direct)) --pinned[std::abs(literal)];
    if (!is_model) undo(model);
    return is_model;
  }

  void undo(Model& model) const {
    for (int literal : made_true) model[std::abs(literal)] ^= 1;
  }

  std::vector<int> pinned, made_true;
  int64_t ticks = 0;

 private:
  void make_true(Model& model, int literal) {
    model[std::abs(literal)] = literal > 0;
    made_true.push_back(literal);
    const std::vector<int>& weakened = having_[index_of(-literal)];
    broken_.insert(broken_.end(), weakened.begin(), weakened.end());
  }

  bool mend(Model& model, const Model* guide, Random& random) {
    for (size_t next = 0; next < broken_.size(); ++next) {
      int number = broken_[next], choices = 0, choice = 0;
      ticks += 2 + clauses_[number].size();
      if (std::ranges::any_of(clauses_[number], [&](int at) { return holds(model, at); })) continue;
      for (int literal : clauses_[number]) {
        bool is_free = !pinned[std::abs(literal)] && (!guide || holds(*guide, literal));
        if (is_free && random.below(++choices) == 0) choice = literal;
      }
      if (choices == 0) return false;
      make_true(model, choice);
      ++pinned[std::abs(choice)];
    }
    return true;
  }

  std::vector<std::vector<int>> clauses_, having_;
  std::vector<int> broken_;
};
