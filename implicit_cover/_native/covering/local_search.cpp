// Row-weighting local search. It keeps a choice of columns that is cheaper than the best cover, and
// swaps columns until no row is open. Rows that stay open grow heavier, which drives the search
// out of local minima and towards the rows that are hard to satisfy.
//
// `walk.cpp` takes rows too, but in one second its cover of rail516 costs 222, and this one 184.
#include "engines.hpp"
#include "index_set.hpp"

namespace {

constexpr size_t kSample = 200;  // chosen columns to look at, if there are more

constexpr int kShortestRest = 3, kRestSpread = 6;  // steps before a flipped column may repair a row

class LocalSearch {
 public:
  LocalSearch(const Matrix& matrix, uint64_t seed, Meter& meter)
      : matrix_(matrix),
        occurrences_(matrix.rows.transposed(2 * matrix.columns())),
        meter_(meter),
        random_(random_for(seed)),
        rows_(matrix.rows.size()),
        columns_(matrix.columns()),
        scores_(matrix.columns()),
        open_rows_(matrix.rows.size()),
        costly_chosen_(matrix.columns()) {
    for (int column = 0; column < matrix.columns(); ++column) {
      columns_[column].per_cost = 1 / (static_cast<double>(matrix.costs[column]) + 1e-3);
    }
    for (int row = 0; row < matrix.rows.size(); ++row) {
      for (Literal entry : matrix.rows[row]) {
        if (is_zero(entry)) ++rows_[row].satisfiers, rows_[row].satisfier_sum ^= column_of(entry);
      }
      if (rows_[row].satisfiers == 1) scores_[rows_[row].satisfier_sum] -= 1;
      if (rows_[row].satisfiers == 0) open_rows_.insert(row), add_to_scores(row, 1);
    }
    meter.add(10 * matrix.rows.items.size());
  }

  void run(std::span<const uint8_t> start, Goal& goal) {
    for (size_t column = 0; column < start.size(); ++column) {
      if (start[column]) flip(column);
    }
    bool is_greedy = true;
    for (int added = -1; goal.upper() > 0; ++step_) {
      meter_.pause();
      if (open_rows_.members().empty() && cost_ < goal.upper()) offer(goal);
      Cost upper = goal.upper();
      if (open_rows_.members().empty()) {
        if (costly_chosen_.members().empty()) return;
        flip(least_useful(-1));
        continue;
      }
      const auto& open = open_rows_.members();
      added = best_repair(open[random_.below(open.size())]);
      flip(added);
      // The first cover is plain greedy, unless 0s keep it from completing.
      is_greedy &= cost_ < upper && step_ <= matrix_.rows.size();
      while (cost_ >= upper && !costly_chosen_.members().empty()) flip(least_useful(added));
      if (!is_greedy) weigh_open_rows();
    }
  }

 private:
  struct Row {
    int64_t weight = 1;
    int satisfiers = 0;
    int satisfier_sum = 0;  // their exclusive or, which names the satisfier when there is only one
  };
  struct Column {
    double per_cost;
    int64_t flipped_at = -100;
    bool chosen = false;
  };

  void offer(Goal& goal) {
    for (int column : std::vector(costly_chosen_.members())) {
      if (scores_[column] == 0) flip(column);
    }
    std::vector<int> chosen;
    for (int column = 0; column < matrix_.columns(); ++column) {
      if (columns_[column].chosen) chosen.push_back(column);
    }
    meter_.add(20'000 + 20 * matrix_.columns());
    assert(open_rows_.members().empty());
    goal.offer(cost_, chosen);
  }

  // The best score for its cost wins, and then the column that has rested longest.
  struct BestColumn {
    int column = -1;
    double merit = 0;
    int64_t flipped_at = 0;
    void consider(int candidate, double new_merit, int64_t new_flipped_at) {
      if (column < 0 || new_merit > merit || (new_merit == merit && new_flipped_at < flipped_at)) {
        *this = {candidate, new_merit, new_flipped_at};
      }
    }
  };

  void consider(BestColumn& best, int column) const {
    best.consider(column, scores_[column] * columns_[column].per_cost, columns_[column].flipped_at);
  }

  int least_useful(int spared) {
    const auto& chosen = costly_chosen_.members();
    size_t looks = std::min(chosen.size(), kSample);
    BestColumn best;
    for (size_t look = 0; look < looks; ++look) {
      int column = chosen[looks < chosen.size() ? random_.below(chosen.size()) : look];
      if (column != spared) consider(best, column);
    }
    meter_.add(20 + 2 * looks);
    return best.column < 0 ? spared : best.column;
  }

  int best_repair(int row) {
    auto entries = matrix_.rows[row];
    int64_t rested = step_ - kShortestRest - random_.below(kRestSpread);
    BestColumn best;
    for (Literal entry : entries) {
      if (columns_[column_of(entry)].flipped_at <= rested) consider(best, column_of(entry));
    }
    meter_.add(40 + 3 * entries.size());
    return best.column < 0 ? column_of(entries[random_.below(entries.size())]) : best.column;
  }

  // A column's score is the weight of the rows that flipping it satisfies, less those it opens.
  void flip(int column) {
    Column& state = columns_[column];
    Literal now_true = state.chosen ? zero(column) : one(column);
    state.chosen = !state.chosen;
    state.flipped_at = step_;
    if (Cost cost = matrix_.costs[column]; cost > 0) {
      cost_ += state.chosen ? cost : -cost;
      state.chosen ? costly_chosen_.insert(column) : costly_chosen_.erase(column);
    }
    int64_t score = scores_[column];
    for (int index : occurrences_[now_true]) {
      Row& row = rows_[index];
      if (row.satisfiers == 0) open_rows_.erase(index), add_to_scores(index, -row.weight);
      if (row.satisfiers == 1) scores_[row.satisfier_sum] += row.weight;
      ++row.satisfiers, row.satisfier_sum ^= column;
    }
    for (int index : occurrences_[opposite(now_true)]) {
      Row& row = rows_[index];
      --row.satisfiers, row.satisfier_sum ^= column;
      if (row.satisfiers == 0) open_rows_.insert(index), add_to_scores(index, row.weight);
      if (row.satisfiers == 1) scores_[row.satisfier_sum] -= row.weight;
    }
    scores_[column] = -score;
    meter_.add(30 + 6 * (occurrences_[one(column)].size() + occurrences_[zero(column)].size()));
  }

  void weigh_open_rows() {
    for (int row : open_rows_.members()) ++rows_[row].weight, add_to_scores(row, 1);
  }

  void add_to_scores(int row, int64_t weight) {
    for (Literal entry : matrix_.rows[row]) scores_[column_of(entry)] += weight;
    meter_.add(10 + matrix_.rows[row].size() * 2 / 3);
  }

  const Matrix& matrix_;
  Lists occurrences_;
  Meter& meter_;
  Random random_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<int64_t> scores_;
  IndexSet open_rows_, costly_chosen_;
  Cost cost_ = 0;
  int64_t step_ = 0;
};

}  // namespace

void local_search(const Matrix& matrix, std::span<const uint8_t> start, uint64_t seed, Goal& goal,
                  Meter& meter) {
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (matrix.rows[row].empty()) return;
  }
  LocalSearch(matrix, seed, meter).run(start, goal);
}
