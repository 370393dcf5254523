// Rows of two entries say that at most one of two literals is false. Merged into maximal groups,
// they are far fewer, and their LP bound is far stronger.
#pragma once

#include "cliques/greedy.hpp"
#include "program.hpp"

struct MergedRows {
  Lists groups;           // Of each, at most one literal is false.
  std::vector<int> rest;  // The rows that no group implies.
  std::vector<int> kept;  // The inequalities that no group has grown from.
};

class PairMerger {
 public:
  PairMerger(const Program& program, Meter& meter)
      : program_(program),
        meter_(meter),
        graph_(2 * program.matrix.columns()),
        grower_(graph_, meter),
        deadline_(meter.ticks() + kFreeTicks + kTicksPerEntry * program.matrix.rows.items.size()) {}

  MergedRows run() {
    const Lists& rows = program_.matrix.rows;
    for (int row = 0; row < rows.size(); ++row) {
      if (rows[row].size() == 2) connect(rows[row]);
    }
    std::vector<std::vector<int>> given = connect_given_groups();
    sort_neighbours(graph_);
    for (const auto& own : graph_) is_merged_.emplace_back(own.size());
    for (int at = 0; at < std::ssize(given); ++at) {
      if (given[at].empty() || !grow(given[at])) result_.kept.push_back(at), mark_merged(given[at]);
    }
    for (int row = 0; row < rows.size(); ++row) {
      auto entries = rows[row];
      if (entries.size() != 2 ||
          !(merged(entries[0], entries[1]) || grow({entries.begin(), entries.end()})))
        result_.rest.push_back(row);
    }
    return std::move(result_);
  }

 private:
  static constexpr int64_t kFreeTicks = 400'000'000, kTicksPerEntry = 1000, kEdgesPerRow = 20;
  static constexpr size_t kMostToCompare = 30;

  void connect(std::span<const int> clique) {
    for (int from : clique) {
      for (int to : clique) {
        if (from != to) graph_[from].push_back(to);
      }
    }
    meter_.add(10 * clique.size() * clique.size());
  }

  // Returns the literals of each inequality that has joined the graph, and none for the others.
  std::vector<std::vector<int>> connect_given_groups() {
    int64_t edges_left = 0;
    for (const auto& own : graph_) edges_left += kEdgesPerRow * own.size();
    std::vector<std::vector<int>> given;
    for (const Inequality& inequality : program_.inequalities) {
      given.emplace_back();
      int64_t edges = inequality.terms.size() * inequality.terms.size();
      if (!inequality.is_group() || edges < 4 || edges > edges_left) continue;
      edges_left -= edges;
      for (Term term : inequality.terms) given.back().push_back(term.literal);
      connect(given.back());
    }
    return given;
  }

  uint8_t& merged(int from, int to) {
    if (from > to) std::swap(from, to);
    return is_merged_[from][std::ranges::lower_bound(graph_[from], to) - graph_[from].begin()];
  }

  void mark_merged(std::vector<int> clique) {
    std::ranges::sort(clique);
    for (auto from = clique.begin(); from != clique.end(); ++from) {
      const std::vector<int>& neighbours = graph_[*from];
      auto found = neighbours.begin();
      for (auto to = from + 1; to != clique.end(); ++to) {
        if (*found != *to) found = std::lower_bound(found, neighbours.end(), *to);
        is_merged_[*from][found++ - neighbours.begin()] = true;
      }
    }
    meter_.add(5 * clique.size() * clique.size());
  }

  // Adds a larger group around the clique, if there is one.
  bool grow(std::vector<int> clique) {
    meter_.pause();
    if (meter_.ticks() >= deadline_) return false;
    std::vector<int> common = graph_[clique[0]], fewer;
    for (int member : std::span(clique).subspan(1)) {
      fewer.clear();
      std::ranges::set_intersection(common, graph_[member], std::back_inserter(fewer));
      meter_.add(2 * (common.size() + graph_[member].size()));
      std::swap(common, fewer);
    }
    if (common.empty()) return false;
    if (common.size() <= kMostToCompare) {
      grower_.grow_by_degree(clique, std::move(common));
    } else {
      // Those come first whose rows with the clique's first two are not merged yet.
      std::vector<std::pair<int, int>> ranks;
      for (int other : common)
        ranks.emplace_back(merged(clique[0], other) + merged(clique[1], other), other);
      std::ranges::sort(ranks);
      for (size_t at = 0; at < ranks.size(); ++at) common[at] = ranks[at].second;
      meter_.add(60 * ranks.size());
      grower_.grow_in_order(clique, std::move(common));
    }
    std::ranges::sort(clique);
    // A column and its opposite cannot stand in one inequality.
    if (std::ranges::adjacent_find(clique, {}, column_of) != clique.end()) return false;
    mark_merged(clique);
    result_.groups.add(clique);
    return true;
  }

  const Program& program_;
  Meter& meter_;
  Graph graph_;
  CliqueGrower grower_;
  int64_t deadline_;
  std::vector<std::vector<uint8_t>> is_merged_;
  MergedRows result_;
};
