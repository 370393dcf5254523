// The nodes of BDDs and ZDDs in one table, and the cache of operations on them.
//
// Nodes are never freed: a store lives for one job, and a node is just a number to its callers.
#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <functional>
#include <limits>
#include <new>
#include <stdexcept>
#include <utility>
#include <vector>

using Node = uint32_t;
using Level = uint32_t;

constexpr Node kZero = 0;  // false, or the empty family
constexpr Node kOne = 1;   // true, or the family of the empty set
constexpr Level kBottom = std::numeric_limits<Level>::max();

enum class Operation : uint32_t {
  kNone,
  kBoth,
  kEither,
  kOnlyFirst,
  kUpward,
  kMinterms,
  kSum,
  kUnite,
  kSubtract,
  kNotSupersets,
  kSubsets,
  kMinimal,
  // These call the others at every node, so losing one of their results costs much more.
  kPrimes,
  kIrredundant,
  kTransposeRows,
  kTransposeColumns,
};

struct OutOfSteps : std::runtime_error {
  OutOfSteps() : std::runtime_error("the decision diagrams take too many steps") {}
};

class Store {
 public:
  struct Branches {
    Node low, high;
  };

  static constexpr uint64_t kStepsPerPause = 1 << 12;

  uint64_t steps = 0;
  uint64_t step_limit = std::numeric_limits<uint64_t>::max();
  std::function<void()> poll;  // called now and then; it may throw

  Level level(Node node) const { return nodes_[node].level; }
  Level top(Node first, Node second) const { return std::min(level(first), level(second)); }
  Branches branches(Node node) const { return {nodes_[node].low, nodes_[node].high}; }

  Node function(Level level, Node low, Node high) {
    return low == high ? low : find_or_add(level, low, high);
  }
  Node family(Level level, Node without, Node with) {
    return with == kZero ? without : find_or_add(level, without, with);
  }
  Branches cofactors(Node function, Level at) const {
    assert(at <= level(function));
    return level(function) == at ? branches(function) : Branches{function, function};
  }
  Branches parts(Node family, Level at) const {
    assert(at <= level(family));
    return level(family) == at ? branches(family) : Branches{family, kZero};
  }

  // The inner nodes of a diagram, each after its children.
  std::vector<Node> descendants(Node root) const {
    std::vector<Node> found;
    std::vector<bool> seen(root + 1);
    auto visit = [&](Node node) {
      if (node > kOne && !seen[node]) found.push_back(node);
      if (node > kOne) seen[node] = true;
    };
    visit(root);
    for (size_t done = 0; done < found.size(); ++done) {
      visit(nodes_[found[done]].low);
      visit(nodes_[found[done]].high);
    }
    std::ranges::sort(found);
    return found;
  }

  template <class Compute>
  Node cached(Operation operation, Node first, Node second, Compute compute) {
    Cache& cache = operation >= Operation::kPrimes ? costly_ : cheap_;
    const Memo& memo = cache.slot(operation, first, second);
    if (memo.operation == operation && memo.first == first && memo.second == second) {
      return memo.result;
    }
    if (++steps % kStepsPerPause == 0) pause();
    const Node result = compute();
    cache.add({operation, first, second, result});
    return result;
  }

 private:
  struct Entry {
    Level level;
    Node low, high;
    Node next;  // in the same bucket
  };
  struct Memo {
    Operation operation;
    Node first, second, result;
  };

  static constexpr size_t kLargestCache = 1 << 24;

  // Keeps the latest result in each slot, and grows once it has taken `turnover` times its size.
  struct Cache {
    double turnover;
    uint64_t added = 0;
    std::vector<Memo> slots = std::vector<Memo>(1 << 12);

    Memo& slot(Operation operation, Node first, Node second) {
      return slots[hash(static_cast<uint32_t>(operation), first, second) & (slots.size() - 1)];
    }
    void add(const Memo& memo) {
      if (++added > turnover * slots.size() && slots.size() < kLargestCache) {
        for (const Memo& old : std::exchange(slots, std::vector<Memo>(4 * slots.size()))) {
          if (old.operation != Operation::kNone) slot(old.operation, old.first, old.second) = old;
        }
      }
      slot(memo.operation, memo.first, memo.second) = memo;
    }
  };

  static uint64_t hash(uint64_t a, uint64_t b, uint64_t c) {
    return (a * 0x9E3779B97F4A7C15 + b * 0xC2B2AE3D27D4EB4F + c * 0xD6E8FEB86659FD93) >> 32;
  }
  Node& bucket(Level level, Node low, Node high) {
    return buckets_[hash(level, low, high) & (buckets_.size() - 1)];
  }

  Node find_or_add(Level level, Node low, Node high) {
    assert(level < top(low, high));  // Diagrams are ordered.
    if (nodes_.size() > buckets_.size()) grow_buckets();
    Node& first = bucket(level, low, high);
    for (Node node = first; node != kZero; node = nodes_[node].next) {
      const Entry& entry = nodes_[node];
      if (entry.low == low && entry.high == high && entry.level == level) return node;
    }
    if (nodes_.size() == std::numeric_limits<Node>::max()) throw std::bad_alloc();
    nodes_.push_back({level, low, high, first});
    return first = static_cast<Node>(nodes_.size() - 1);
  }

  void grow_buckets() {
    buckets_.assign(buckets_.size() * 4, kZero);
    for (Node node = kOne + 1; node < nodes_.size(); ++node) {
      Entry& entry = nodes_[node];
      entry.next = std::exchange(bucket(entry.level, entry.low, entry.high), node);
    }
  }

  void pause() {
    if (steps > step_limit) throw OutOfSteps();
    if (poll) poll();
  }

  std::vector<Entry> nodes_{{kBottom, kZero, kZero, kZero}, {kBottom, kOne, kOne, kZero}};
  std::vector<Node> buckets_ = std::vector<Node>(1 << 12);
  Cache cheap_{.turnover = 4};
  Cache costly_{.turnover = 0.25};
};
