// The independent sets of a graph as a family. A node stands for the vertices that may still join.
#pragma once

#include <bit>
#include <optional>
#include <string>

#include "family.hpp"

class IndependentSets {
 public:
  IndependentSets(const std::vector<std::vector<int>>& neighbours, size_t most_nodes)
      : family_(neighbours.size()), most_nodes_(most_nodes) {
    for (const std::vector<int>& own : neighbours) {
      Vertices& set = neighbours_.emplace_back(bytes(), 0);
      for (int vertex : own) set[vertex / 8] |= 1 << vertex % 8;
    }
  }

  // Nothing, if that takes more than the most nodes.
  std::optional<Family> build() && {
    Vertices all(bytes(), 0);
    for (int vertex = 0; vertex < family_.variables(); ++vertex) all[vertex / 8] |= 1 << vertex % 8;
    family_.root = node_of(std::move(all));
    if (family_.nodes.size() > most_nodes_) return std::nullopt;
    return std::move(family_);
  }

 private:
  using Vertices = std::string;  // One bit for each. A string brings its own hash.

  size_t bytes() const { return (family_.variables() + 7) / 8; }

  // The depth of recursion is at most the number of vertices.
  int node_of(Vertices eligible) {
    size_t byte = eligible.find_first_not_of('\0');
    if (byte == Vertices::npos || family_.nodes.size() > most_nodes_) return kTrue;
    if (auto found = known_.find(eligible); found != known_.end()) return found->second;
    int vertex = 8 * byte + std::countr_zero(static_cast<uint8_t>(eligible[byte]));
    Vertices without = eligible;
    without[byte] &= without[byte] - 1;
    Vertices beside = without;
    for (size_t at = byte; at < beside.size(); ++at) beside[at] &= ~neighbours_[vertex][at];
    int low = node_of(std::move(without)), high = node_of(std::move(beside));
    return known_[std::move(eligible)] = family_.add(vertex, low, high);
  }

  Family family_;
  size_t most_nodes_;
  std::vector<Vertices> neighbours_;
  std::unordered_map<Vertices, int> known_;
};
