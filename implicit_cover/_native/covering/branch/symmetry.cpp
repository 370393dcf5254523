#include "symmetry.hpp"

#include <numeric>

#include "../colours.hpp"

namespace {

constexpr size_t kDeepestPath = 64;
constexpr int kDeadEndsPerColumn = 8;

class OrbitFinder {
 public:
  OrbitFinder(Matrix matrix, Meter& meter, int64_t deadline)
      : matrix_(std::move(matrix)), meter_(meter), deadline_(deadline), parent_(matrix_.columns()) {
    std::iota(parent_.begin(), parent_.end(), 0);
    start_ = colours_by_cost(matrix_);
    classes_ = refine(start_);
  }

  bool has_equal_colours() const { return classes_ < matrix_.columns(); }

  // The column itself, unless another colour has more columns.
  int in_large_class(int column) const {
    std::vector<int> order = by_colour(start_);
    int64_t most = std::ranges::count(start_, start_[column]);
    for (auto first = order.begin(), last = first; first != order.end(); first = last) {
      last = std::find_if(first, order.end(), [&](int at) { return start_[at] != start_[*first]; });
      if (last - first > most) most = last - first, column = *first;
    }
    return column;
  }

  std::vector<int> orbit(int column) {
    std::vector<int> members{column};
    if (std::ranges::count(start_, start_[column]) == 1 || !trace_path(column)) return members;
    std::vector<int> in_other_orbits;
    for (int other = 0; other < matrix_.columns() && meter_.ticks() < deadline_; ++other) {
      auto shares_orbit = [&](int known) { return root(known) == root(other); };
      if (start_[other] != start_[column] || shares_orbit(column)) continue;
      if (std::ranges::any_of(in_other_orbits, shares_orbit)) continue;
      dead_ends_ = 0;
      if (!follow_path(start_, other, 0)) in_other_orbits.push_back(other);
    }
    for (int other = 0; other < matrix_.columns(); ++other) {
      if (other != column && root(other) == root(column)) members.push_back(other);
    }
    return members;
  }

  // From now on, only symmetries that leave the column in place count.
  void fix(int column) {
    fixed_.push_back(column);
    classes_ = single_out(start_, column);
    path_.clear();
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  std::function<void(const std::vector<int>&)> on_symmetry = [](const auto&) {};

 private:
  // After one more column is singled out: the sum of all colours, and the colour to split next.
  struct Level {
    uint64_t fingerprint, next_colour;
  };

  // Gives each column a colour of its own, starting with `column`.
  bool trace_path(int column) {
    leaf_ = start_;
    while (path_.size() < kDeepestPath && meter_.ticks() < deadline_) {
      bool discrete = single_out(leaf_, column) == matrix_.columns();
      path_.push_back({fingerprint(leaf_), 0});
      if (discrete) return true;
      std::vector<int> order = by_colour(leaf_);
      column = *std::ranges::adjacent_find(order, {}, [&](int at) { return leaf_[at]; });
      path_.back().next_colour = leaf_[column];
    }
    return false;
  }

  // Does the same from another column, and joins orbits if that ends in a symmetry.
  bool follow_path(Colours colours, int column, size_t depth) {
    single_out(colours, column);
    if (fingerprint(colours) == path_[depth].fingerprint) {
      if (depth + 1 == path_.size() && join_if_symmetry(colours)) return true;
      for (int next = 0; depth + 1 < path_.size() && next < matrix_.columns(); ++next) {
        if (colours[next] != path_[depth].next_colour) continue;
        if (follow_path(colours, next, depth + 1)) return true;
        if (dead_ends_ > kDeadEndsPerColumn) break;
      }
    }
    ++dead_ends_;
    return false;
  }

  bool join_if_symmetry(const Colours& colours) {
    std::vector<int> from = by_colour(leaf_), to = by_colour(colours), image(from.size());
    for (size_t at = 0; at < from.size(); ++at) {
      if (matrix_.costs[from[at]] != matrix_.costs[to[at]]) return false;
      image[from[at]] = to[at];
    }
    if (std::ranges::any_of(fixed_, [&](int at) { return image[at] != at; })) return false;
    if (sorted_rows_.empty()) {
      for (int row = 0; row < matrix_.rows.size(); ++row) sorted_rows_.push_back(matrix_.rows[row]);
      std::ranges::sort(sorted_rows_, std::ranges::lexicographical_compare);
    }
    meter_.add(40 * matrix_.rows.items.size());
    std::vector<Literal> mapped;
    for (auto row : sorted_rows_) {
      mapped.clear();
      for (Literal entry : row) mapped.push_back(moved_to(image[column_of(entry)], entry));
      std::ranges::sort(mapped);
      if (!std::ranges::binary_search(sorted_rows_, std::span<const Literal>(mapped),
                                      std::ranges::lexicographical_compare))
        return false;
    }
    for (int column : from) parent_[root(column)] = root(image[column]);
    on_symmetry(image);
    return true;
  }

  int single_out(Colours& colours, int column) {
    colours[column] = mix(colours[column]);
    return refine(colours);
  }

  // Recolours each column by the colours in its rows until no class splits. Returns their number.
  int refine(Colours& colours) {
    for (int classes = 0;;) {
      recolour(matrix_, colours);
      meter_.add(3 * matrix_.rows.items.size() + 40 * colours.size());
      Colours sorted = colours;
      std::ranges::sort(sorted);
      int now = std::unique(sorted.begin(), sorted.end()) - sorted.begin();
      if (now <= classes || now == matrix_.columns() || meter_.ticks() >= deadline_) return now;
      classes = now;
    }
  }

  static uint64_t fingerprint(const Colours& colours) {
    return std::accumulate(colours.begin(), colours.end(), uint64_t{0});
  }

  static std::vector<int> by_colour(const Colours& colours) {
    std::vector<int> order(colours.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int at) { return std::pair(colours[at], at); });
    return order;
  }

  int root(int column) {
    while (parent_[column] != column) column = parent_[column] = parent_[parent_[column]];
    return column;
  }

  Matrix matrix_;
  Meter& meter_;
  int64_t deadline_;
  std::vector<int> parent_, fixed_;
  Colours start_, leaf_;
  int classes_;
  std::vector<Level> path_;
  std::vector<std::span<const Literal>> sorted_rows_;
  int dead_ends_ = 0;
};

}  // namespace

Orbit find_orbit(const SparseTable& table, int column, int64_t deadline) {
  Extract live = table.extract_live();
  OrbitFinder finder(std::move(live.matrix), table.meter, deadline);
  std::vector<int> members = finder.orbit(
      finder.in_large_class(std::ranges::lower_bound(live.columns, column) - live.columns.begin()));
  for (int& member : members) member = live.columns[member];
  return {std::move(members), finder.has_equal_colours()};
}

Symmetries find_symmetries(Matrix matrix, int64_t deadline, Meter& meter) {
  Symmetries found;
  OrbitFinder finder(std::move(matrix), meter, deadline);
  finder.on_symmetry = [&](const std::vector<int>& image) {
    std::vector<int> moves;
    for (int column = 0; column < std::ssize(image); ++column) {
      if (image[column] != column) moves.insert(moves.end(), {column, image[column]});
    }
    found.moves.add(moves);
  };
  while (finder.has_equal_colours() && meter.ticks() < deadline) {
    meter.pause();
    std::vector<int> orbit = finder.orbit(finder.in_large_class(0));
    found.orbits.add(orbit);
    finder.fix(orbit[0]);
  }
  return found;
}
