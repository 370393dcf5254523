// Tabu search for a colouring with a given number of colours (Hertz and de Werra, with the tenure
// of Galinier and Hao). It recolours a vertex that has a clash, and may not undo that for a while.
#pragma once

#include <optional>
#include <random>
#include <utility>

#include "greedy.hpp"

class Tabu {
 public:
  // Vertices whose colour in `start` is too high get the colour with the fewest clashes.
  Tabu(Graph graph, const Colouring& start, int colours, uint32_t seed)
      : graph_(std::move(graph)),
        colours_(colours),
        colouring_(graph_.size(), -1),
        beside_(graph_.size() * colours),
        tabu_until_(beside_.size()),
        random_(seed) {
    for (int vertex = 0; vertex < vertices(); ++vertex) {
      if (start.at(vertex) < colours) paint(vertex, start[vertex]);
    }
    for (int vertex = 0; vertex < vertices(); ++vertex) {
      auto own = beside_.begin() + at(vertex, 0);
      if (colouring_[vertex] < 0) paint(vertex, std::min_element(own, own + colours) - own);
    }
    fewest_clashes_ = clashes_;
  }

  // A colouring without a clash, if one is reached within the steps.
  std::optional<Colouring> run(int64_t steps) {
    for (steps_ = 0; clashes_ > 0 && steps_ < steps; ++moves_) move();
    if (clashes_ > 0) return std::nullopt;
    return colouring_;
  }

 private:
  int vertices() const { return graph_.size(); }
  size_t at(int vertex, int colour) const { return size_t{1} * vertex * colours_ + colour; }

  void move() {
    int chosen = -1, chosen_colour = 0, least_change = 0, ties = 0, clashing = 0;
    for (int vertex = 0; vertex < vertices(); ++vertex) {
      int now = beside_[at(vertex, colouring_[vertex])];
      if (now == 0) continue;
      ++clashing;
      for (int colour = 0; colour < colours_; ++colour) {
        int change = beside_[at(vertex, colour)] - now;
        if ((chosen >= 0 && change > least_change) || colour == colouring_[vertex]) continue;
        if (tabu_until_[at(vertex, colour)] > moves_ && clashes_ + change >= fewest_clashes_)
          continue;
        ties = chosen >= 0 && change == least_change ? ties + 1 : 1;
        if (random_() % ties == 0) chosen = vertex, chosen_colour = colour, least_change = change;
      }
    }
    steps_ += vertices() + int64_t{clashing} * colours_;
    if (chosen < 0) return;
    tabu_until_[at(chosen, colouring_[chosen])] = moves_ + 1 + random_() % 10 + clashing * 6 / 10;
    paint(chosen, chosen_colour);
    fewest_clashes_ = std::min(fewest_clashes_, clashes_);
  }

  void paint(int vertex, int colour) {
    int before = std::exchange(colouring_[vertex], colour);
    clashes_ += beside_[at(vertex, colour)] - (before < 0 ? 0 : beside_[at(vertex, before)]);
    assert(clashes_ >= 0);
    for (int other : graph_[vertex]) {
      ++beside_[at(other, colour)];
      if (before >= 0) --beside_[at(other, before)];
    }
    steps_ += 2 * graph_[vertex].size();
  }

  Graph graph_;
  int colours_;
  Colouring colouring_;
  std::vector<int> beside_;  // For each vertex and colour, how many neighbours have that colour.
  std::vector<int64_t> tabu_until_;
  std::mt19937 random_;
  int64_t clashes_ = 0, fewest_clashes_ = 0, moves_ = 0, steps_ = 0;
};
