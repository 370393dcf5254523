// Local search for few models that meet all rows, each of which is a cube.
//
// Whenever the columns are a cover, one is dropped. A step forces a missed row into the column that
// loses least by it. Rows grow heavier while they are missed, which leads out of local optima.
#pragma once

#include <cassert>
#include <limits>
#include <numeric>

#include "repair.hpp"

class Walk {
 public:
  Walk(Repair repair, std::vector<int> literals, int width, uint64_t seed)
      : repair_(std::move(repair)),
        literals_(std::move(literals)),
        width_(width),
        rows_(literals_.size() / width),
        having_(2 * repair_.pinned.size()),
        random_(seed) {
    for (size_t at = 0; at < literals_.size(); ++at) {
      std::vector<int>& rows = having_[index_of(literals_[at])];
      if (rows.empty() || rows.back() != int(at / width)) rows.push_back(at / width);
    }
    missed_.resize(rows_.size());
    std::iota(missed_.begin(), missed_.end(), 0);
    random_.shuffle(missed_);
  }

  // First fit: each column starts as one of `known`, which must be a cover, and takes what rows it
  // can. Starting from `known` itself would take a pass over all rows for each needless column.
  void start(const std::vector<Model>& known) {
    while (!missed_.empty()) {
      Model model = meeting(known, missed_[0]);
      for (int row : missed_) {
        if (!repair_.force(model, cube(row), nullptr, random_)) continue;
        for (int literal : cube(row)) repair_.pinned[std::abs(literal)] = 1;
      }
      repair_.ticks += 4 * missed_.size() + rows_.size();
      std::ranges::fill(repair_.pinned, 0);
      std::erase_if(missed_, [&](int row) { return meets(model, cube(row)); });
      best.push_back(model);
    }
    for (const Model& model : best) {
      live_.push_back(columns_.size());
      columns_.push_back(
          {model, std::vector<int64_t>(model.size()), std::vector<int64_t>(model.size())});
    }
    for (size_t row = 0; row < rows_.size(); ++row) {
      miss(row);
      for (int column : live_) {
        if (meets(best[column], cube(row))) count(row, column, 1);
      }
    }
  }

  // Returns the ticks that it took, with those of `start`.
  int64_t run(int64_t ticks) {
    while (repair_.ticks < ticks && (live_.size() > 1 || !missed_.empty()))
      missed_.empty() ? drop_a_column() : step();
    if (missed_.empty()) keep();
    return std::exchange(repair_.ticks, 0);
  }

  // How often each row had to be forced. Rows that cannot share a column stand out.
  std::vector<int> troubles() const {
    std::vector<int> troubles;
    for (const Row& row : rows_) troubles.push_back(row.troubles);
    return troubles;
  }

  std::vector<Model> best;

 private:
  struct Row {
    int count = 0, owners = 0;  // The columns that meet it, and the xor of their numbers.
    int weight = 1, troubles = 0, place = 0;
  };
  struct Column {
    Model model;
    // By variable: the weight of the rows that only this column meets, and the step of its last
    // flip.
    std::vector<int64_t> loss, flipped_at;
  };

  Cube cube(int row) const { return Cube(literals_).subspan(size_t(row) * width_, width_); }

  const Model& meeting(const std::vector<Model>& cover, int row) {
    for (size_t first = random_.below(cover.size()), at = 0;; ++at) {
      const Model& model = cover.at(at < cover.size() ? (first + at) % cover.size() : at);
      if (meets(model, cube(row))) return model;
    }
  }

  void miss(int row) {
    rows_[row].place = missed_.size();
    missed_.push_back(row);
  }

  // The column starts or stops meeting the row.
  void count(int number, int column, int change) {
    Row& row = rows_[number];
    auto charge = [&](int sign) {
      for (int literal : cube(number))
        columns_[row.owners].loss[std::abs(literal)] += sign * row.weight;
    };
    if (row.count == 1) charge(-1);
    if (row.count == 0) {
      rows_[missed_[row.place] = missed_.back()].place = row.place;
      missed_.pop_back();
    }
    row.count += change, row.owners ^= column;
    if (row.count == 1) charge(1);
    if (row.count == 0) miss(number);
  }

  void keep() {
    best.clear();
    for (int column : live_) best.push_back(columns_[column].model);
  }

  void drop_a_column() {
    keep();
    auto least = std::ranges::min_element(live_, {}, [&](int column) {
      return std::reduce(columns_[column].loss.begin(), columns_[column].loss.end());
    });
    for (size_t row = 0; row < rows_.size(); ++row) {
      if (meets(columns_[*least].model, cube(row))) count(row, *least, -1);
      rows_[row].troubles /= 2;
    }
    live_.erase(least);
    repair_.ticks += 2 * rows_.size();
  }

  void step() {
    int row = missed_[random_.below(missed_.size())], chosen = -1;
    const Model& guide = meeting(best, row);
    int64_t best_gain = std::numeric_limits<int64_t>::min(), at_stake = 0;
    int64_t tabu_since = std::max<int64_t>(++steps_ - 2 - random_.below(4), 1);
    for (int missed : missed_) at_stake += rows_[missed].weight;
    std::vector<int> move;
    for (size_t first = random_.below(live_.size()), at = 0; at < live_.size(); ++at) {
      int number = live_[(first + at) % live_.size()];
      auto& [model, loss, flipped_at] = columns_[number];
      auto is_poor = [&](int literal) {
        int variable = std::abs(literal);
        bool is_tabu = flipped_at[variable] >= tabu_since;
        return !holds(model, literal) && (is_tabu || at_stake - loss[variable] <= best_gain);
      };
      if (std::ranges::any_of(cube(row), is_poor)) continue;
      if (!repair_.force(model, cube(row), nullptr, random_))
        repair_.force(model, cube(row), &guide, random_);
      assert(meets(model, cube(row)));
      int64_t gain = 0;
      for (int literal : repair_.made_true) gain -= loss[std::abs(literal)];
      if (gain + at_stake > best_gain) {
        for (int missed : missed_) gain += meets(model, cube(missed)) * rows_[missed].weight;
        if (gain > best_gain) best_gain = gain, chosen = number, move = repair_.made_true;
        repair_.ticks += missed_.size();
      }
      repair_.undo(model);
    }
    for (int literal : move) flip(chosen, literal);
    ++rows_[row].troubles;
    for (int missed : missed_) rows_[missed].weight += best_gain <= 0;
    repair_.ticks += 4 * live_.size() + 2 * missed_.size();
  }

  void flip(int column, int to) {
    Model& model = columns_[column].model;
    for (int literal : {-to, to}) {
      model[std::abs(to)] = literal > 0;
      for (int row : having_[index_of(literal)]) {
        if (meets(model, cube(row))) count(row, column, literal == to ? 1 : -1);
      }
      repair_.ticks += 2 * having_[index_of(literal)].size();
    }
    columns_[column].flipped_at[std::abs(to)] = steps_;
  }

  Repair repair_;
  std::vector<int> literals_;
  int width_;
  std::vector<Row> rows_;
  std::vector<std::vector<int>> having_;
  Random random_;
  std::vector<Column> columns_;
  std::vector<int> live_, missed_;
  int64_t steps_ = 0;
};
