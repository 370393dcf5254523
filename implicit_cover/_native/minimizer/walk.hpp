// Local search over covers by primes, with weights on the points (after Gao et al. 2015, RWLS).
//
// It keeps one prime fewer than the best cover has. Each step adds a prime around an uncovered
// point and drops the prime that is missed least. Points that stay uncovered grow heavier. Neither
// primes nor points are listed in advance: a prime is grown towards the uncovered points when it is
// needed, and a point becomes a row when it refutes a choice that covers all rows so far. Only a
// function with few points gets them all as rows.
#pragma once

#include "function.hpp"

class Walk {
 public:
  Walk(Function& function, CubeSet& best)
      : function_(function), best_(best), chosen_(best), points_(function.space, function.meter) {
    columns_.resize(chosen_.slots());
    for (int id : chosen_.ids()) add_rows_in(chosen_[id], id);
  }

  const CubeSet& points() const { return points_; }

  // Makes every point a row, once that costs no more than the work so far. The walk then no longer
  // strays to choices that only look like covers.
  void list_points_if_cheap() {
    if (is_listed_) return;
    double volume = 0;
    for (int id : best_.ids()) volume += function_.space.volume(best_[id]);
    volume = std::min(volume, function_.space.volume(function_.space.full));
    if (volume > kMostPoints || volume * kWorkPerPoint > function_.meter.work()) return;
    is_listed_ = true;
    const CubeSet none(function_.space, function_.meter);
    std::vector<std::pair<Cube, size_t>> waiting{{function_.space.full, 0}};
    while (!waiting.empty()) {
      const auto [cube, fixed] = std::move(waiting.back());
      waiting.pop_back();
      if (!best_.any_meets(cube, best_.all())) continue;
      if (fixed == function_.space.variables.size()) {
        function_.focus(cube, none);
        if (function_.any_gap()) add_row(cube);
        continue;
      }
      const Variable& variable = function_.space.variables[fixed];
      for (int part = variable.first; part < variable.end; ++part) {
        variable.fix(waiting.emplace_back(cube, fixed + 1).first, part);
      }
    }
  }

  void step() {
    ++step_;
    if (open_.empty()) return verify();
    const int row = open_[function_.random.below(open_.size())];
    const auto gather = [&](CubeView, std::vector<Target>& targets) {
      for (int other : open_) targets.push_back({points_[other], rows_[other].weight});
    };
    const int added = choose(function_.expand(points_[row], function_.space.full, gather));
    if (chosen_.size() >= best_.size()) drop(least_missed(added));
    for (int other : open_) ++rows_[other].weight;
  }

 private:
  // A block has 64 primes. Looking at more blocks costs more than the rest of a step.
  static constexpr size_t kSampledBlocks = 8;
  static constexpr double kWorkPerPoint = 2e-6;
  static constexpr double kMostPoints = 1 << 18;  // each step scans the rows, 64 at a time

  struct Row {
    int64_t weight = 1;
    int coverers = 0;
    int coverer_sum = 0;  // exclusive or, which names the coverer if there is just one
    int place = 0;        // in `open_`, if it has no coverer
  };

  struct Column {
    int64_t loss = 0;  // the weight of the rows that it alone covers
    int64_t born = 0;
    std::vector<int> rows;
  };

  // Whatever is uncovered lies in a cube of the best cover that has been dropped since.
  void verify() {
    for (size_t at = 0; at < dropped_.size(); ++at) add_rows_in(dropped_[at], -1);
    if (!open_.empty()) return;
    best_ = chosen_;
    dropped_.clear();
    verified_ = step_;
    if (chosen_.size()) drop(least_missed(-1));
  }

  void add_rows_in(CubeView cube, int ignored) {
    std::vector<Cube> found;
    function_.focus(cube, chosen_, ignored);
    function_.span_gaps(function_.space.variables, [&](CubeView gap) {
      found.push_back(function_.point_in(gap));
      if (!contains(found.back(), gap)) found.push_back(opposite(found.back(), gap));
    });
    for (const Cube& point : found) add_row(point);
  }

  // A far corner of the gap, so that a prime around both points spans it.
  Cube opposite(CubeView point, CubeView gap) {
    Cube rest = copy_of(gap);
    for (const Variable& variable : function_.space.variables) {
      if (variable.has_more(gap, point)) variable.remove(rest, point);
    }
    return function_.point_in(rest);
  }

  void add_row(CubeView point) {
    if (points_.any_meets(point, points_.all())) return;
    const int id = points_.add(point);
    assert(id == std::ssize(rows_));
    Row& row = rows_.emplace_back();
    chosen_.for_each_meeting(point, [&](int column) {
      ++row.coverers, row.coverer_sum ^= column;
      columns_[column].rows.push_back(id);
    });
    if (row.coverers == 0) open(id);
    if (row.coverers == 1) columns_[row.coverer_sum].loss += row.weight;
  }

  void open(int row) {
    rows_[row].place = static_cast<int>(open_.size());
    open_.push_back(row);
  }

  void close(int row) {
    assert(open_[rows_[row].place] == row);
    open_[rows_[open_.back()].place = rows_[row].place] = open_.back();
    open_.pop_back();
  }

  int choose(CubeView prime) {
    const int id = chosen_.add(prime);
    columns_.resize(chosen_.slots());
    Column& column = columns_[id];
    column.loss = 0, column.born = step_, column.rows.clear();
    points_.for_each_meeting(prime, [&](int at) {
      Row& row = rows_[at];
      if (row.coverers == 0) close(at), column.loss += row.weight;
      if (row.coverers == 1) columns_[row.coverer_sum].loss -= row.weight;
      ++row.coverers, row.coverer_sum ^= id;
      column.rows.push_back(at);
    });
    return id;
  }

  void drop(int id) {
    if (columns_[id].born <= verified_) dropped_.push_back(copy_of(chosen_[id]));
    chosen_.erase(id);
    for (int at : columns_[id].rows) {
      Row& row = rows_[at];
      --row.coverers, row.coverer_sum ^= id;
      assert(row.coverers > 0 || row.coverer_sum == 0);
      if (row.coverers == 0) open(at);
      if (row.coverers == 1) columns_[row.coverer_sum].loss += row.weight;
    }
    function_.meter.add(std::ssize(columns_[id].rows));
  }

  // The oldest wins a tie. `spared` goes only if it is the last.
  int least_missed(int spared) {
    int best = spared;
    std::pair<int64_t, int64_t> least{INT64_MAX, 0};
    const Subset& all = chosen_.all();
    size_t at = function_.random.below(all.size());
    for (size_t seen = 0; seen < all.size() && (seen < kSampledBlocks || best == spared); ++seen) {
      for_each_bit(all[at].members, 64 * all[at].index, [&](int id) {
        const std::pair key{columns_[id].loss, columns_[id].born};
        if (key < least && id != spared) least = key, best = id;
      });
      at = (at + 1) % all.size();
      function_.meter.add(32);
    }
    return best;
  }

  Function& function_;
  CubeSet& best_;
  CubeSet chosen_, points_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<int> open_;
  std::vector<Cube> dropped_;
  bool is_listed_ = false;
  int64_t step_ = 0, verified_ = 0;
};
