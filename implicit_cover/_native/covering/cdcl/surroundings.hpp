// Improves the best cover one place at a time, which suits tables too large to be searched whole.
#pragma once

#include <numeric>

#include "branch_and_cut.hpp"
#include "core_guided.hpp"

class Surroundings {
 public:
  explicit Surroundings(Search& search)
      : search_(search),
        random_(random_for(search.options.seed)),
        constraints_(search.program.matrix.rows) {
    for (const Inequality& inequality : search.program.inequalities) {
      for (Term term : inequality.terms) constraints_.items.push_back(term.literal);
      constraints_.end_list();
    }
    for (int& item : constraints_.items) item = column_of(item);
    occurrences_ = constraints_.transposed(search.program.matrix.columns());
  }

  // Searches around one place, in the way that has done the most for its work: by cores or by the
  // LP, and with all unchosen columns free or only those nearby.
  void search(std::span<const uint8_t> cover) {
    int way = std::ranges::min_element(ways_, {}, &Neighbourhood::debt) - ways_;
    std::vector<Literal> literals = far_first(cover, way / 2);
    ways_[way].search(search_, literals, [&](Search& rest) {
      way % 2 ? BranchAndCut(rest).run(false) : CoreGuided(rest).run();
    });
  }

 private:
  // The cover's columns, those first that lie far from a random costly one. Fixing them settles
  // the columns around them, and leaves the others free to take the place of the rest.
  std::vector<Literal> far_first(std::span<const uint8_t> cover, bool with_unchosen) {
    std::vector<int> starts(cover.size()), order;
    std::iota(starts.begin(), starts.end(), 0);
    random_.shuffle(starts);
    std::ranges::stable_partition(
        starts, [&](int at) { return cover[at] && search_.program.matrix.costs[at] > 0; });
    std::vector<uint8_t> is_reached(cover.size()), is_followed(constraints_.size());
    for (size_t done = 0; int start : starts) {
      if (!std::exchange(is_reached[start], true)) order.push_back(start);
      // The next column is any of those reached, so that the shapes differ.
      for (; done < order.size(); ++done) {
        std::swap(order[done], order[done + random_.below(order.size() - done)]);
        for (int row : occurrences_[order[done]]) {
          if (std::exchange(is_followed[row], true)) continue;
          for (int next : constraints_[row]) {
            if (!std::exchange(is_reached[next], true)) order.push_back(next);
          }
        }
      }
    }
    search_.meter.add(60 * cover.size() + 8 * constraints_.items.size());
    std::vector<Literal> literals;
    for (auto at = order.rbegin(); at != order.rend(); ++at) {
      if (cover[*at] || with_unchosen) literals.push_back(cover[*at] ? one(*at) : zero(*at));
    }
    return literals;
  }

  Search& search_;
  Random random_;
  Lists constraints_, occurrences_;  // The columns of each constraint, and the reverse.
  Neighbourhood ways_[4];
};
