// Bucket elimination: replace a column by a table of what it costs at best, for each choice of its
// neighbours. The work is linear in the number of columns, and exponential only in the number of
// neighbours. So paths, trees, rings and narrow bands of any length are solved without search.
#include <optional>
#include <queue>

#include "engines.hpp"
#include "graph.hpp"

namespace {

constexpr size_t kMostNeighbours = 20;

struct Step {
  int column;
  std::vector<int> neighbours;       // ascending, and all eliminated later
  std::vector<bool> is_chosen = {};  // for each choice of the neighbours
};

// A column with the fewest neighbours goes first. Returns nothing if the tables grow too large.
std::optional<std::vector<Step>> plan(const Matrix& matrix, int64_t most_cells, Meter& meter) {
  Graph graph(matrix.columns());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (matrix.rows[row].size() > kMostNeighbours) return {};
  }
  for (int row = 0; row < matrix.rows.size(); ++row) {
    for (Literal first : matrix.rows[row]) {
      for (Literal second : matrix.rows[row]) {
        if (first != second) graph[column_of(first)].push_back(column_of(second));
      }
    }
  }
  sort_neighbours(graph);
  // Lists keep their eliminated members, so that a hub is not rewritten for each of its leaves.
  std::vector<size_t> degrees;
  std::priority_queue<std::pair<int64_t, int>> waiting;
  for (int column = 0; column < matrix.columns(); ++column)
    waiting.emplace(-degrees.emplace_back(graph[column].size()), column),
        meter.add(50 + 20 * degrees.back());
  std::vector<uint8_t> is_gone(matrix.columns());
  std::vector<Step> steps;
  while (!waiting.empty()) {
    auto [minus_degree, column] = waiting.top();
    waiting.pop();
    if (is_gone[column] || degrees[column] != static_cast<size_t>(-minus_degree)) continue;
    if (degrees[column] > kMostNeighbours || (most_cells -= int64_t{1} << degrees[column]) < 0)
      return {};
    is_gone[column] = true;
    std::vector<int> neighbours = std::move(graph[column]);
    std::erase_if(neighbours, [&](int other) { return is_gone[other]; });
    for (int first : neighbours) {
      --degrees[first];
      for (int second : neighbours) {
        auto at = std::ranges::lower_bound(graph[first], second);
        if (first != second && (at == graph[first].end() || *at != second))
          graph[first].insert(at, second), ++degrees[first];
      }
    }
    for (int other : neighbours) waiting.emplace(-degrees[other], other);
    meter.add(100 + 20 * neighbours.size() * neighbours.size());
    meter.pause();
    steps.push_back({column, std::move(neighbours)});
  }
  return steps;
}

// The least cost for each choice of some columns. Bit `i` of a choice is `columns[i]`.
struct Factor {
  std::span<const int> columns;
  std::vector<Cost> costs;
};

struct Bucket {
  std::vector<int> rows;
  std::vector<Factor> factors;
};

// Bit 0 of a choice is the step's own column, and the others are its neighbours.
std::vector<Cost> costs_in(const Bucket& bucket, const Step& step, const Matrix& matrix,
                           Meter& meter) {
  auto bit_of = [&](int column) -> size_t {
    return column == step.column
               ? 1
               : 2 << (std::ranges::lower_bound(step.neighbours, column) - step.neighbours.begin());
  };
  std::vector<Cost> costs(size_t{2} << step.neighbours.size());
  for (size_t choice = 1; choice < costs.size(); choice += 2)
    costs[choice] = matrix.costs[step.column];
  std::vector<uint32_t> places(costs.size());
  for (const Factor& factor : bucket.factors) {
    std::ranges::fill(places, 0);
    for (size_t at = 0; at < factor.columns.size(); ++at)
      places[bit_of(factor.columns[at])] = 1 << at;
    for (size_t choice = 0; choice < costs.size(); ++choice) {
      places[choice] = places[choice & (choice - 1)] | places[choice & -choice];
      costs[choice] = std::min(costs[choice] + factor.costs[places[choice]], kInfinite);
    }
    meter.add(50 + 4 * costs.size());
  }
  for (int row : bucket.rows) {
    size_t others = costs.size() - 1, breaking = 0;
    for (Literal entry : matrix.rows[row]) {
      others ^= bit_of(column_of(entry));
      breaking |= is_zero(entry) * bit_of(column_of(entry));
    }
    for (size_t rest = others;; rest = (rest - 1) & others) {
      costs[breaking | rest] = kInfinite;
      if (rest == 0) break;
    }
    meter.add(30 + costs.size() / 2);
  }
  return costs;
}

}  // namespace

bool eliminate_columns(const Matrix& matrix, int64_t most_cells, Goal& goal, Meter& meter) {
  std::optional<std::vector<Step>> steps = plan(matrix, most_cells, meter);
  if (!steps) return false;
  std::vector<int> turn_of(matrix.columns());
  for (int turn = 0; const Step& step : *steps) turn_of[step.column] = turn++;
  std::vector<Bucket> buckets(matrix.columns());
  for (int row = 0; row < matrix.rows.size(); ++row) {
    if (matrix.rows[row].empty()) return true;
    Literal first =
        std::ranges::min(matrix.rows[row], {}, [&](Literal at) { return turn_of[column_of(at)]; });
    buckets[column_of(first)].rows.push_back(row);
  }
  Cost total = 0;
  for (Step& step : *steps) {
    meter.pause();
    std::vector<Cost> costs =
        costs_in(std::exchange(buckets[step.column], {}), step, matrix, meter);
    Factor best{step.neighbours, {}};
    for (size_t choice = 0; choice < costs.size(); choice += 2) {
      step.is_chosen.push_back(costs[choice + 1] < costs[choice]);
      best.costs.push_back(std::min(costs[choice], costs[choice + 1]));
    }
    meter.add(200 + 4 * costs.size());
    if (step.neighbours.empty()) {
      total = std::min(total + best.costs[0], kInfinite);
    } else {
      int next = std::ranges::min(step.neighbours, {}, [&](int at) { return turn_of[at]; });
      buckets[next].factors.push_back(std::move(best));
    }
  }
  if (total >= goal.upper()) return true;
  std::vector<uint8_t> cover(matrix.columns());
  std::vector<int> chosen;
  for (auto step = steps->rbegin(); step != steps->rend(); ++step) {
    size_t choice = 0;
    for (size_t at = 0; at < step->neighbours.size(); ++at)
      choice |= size_t{cover[step->neighbours[at]]} << at;
    if ((cover[step->column] = step->is_chosen[choice])) chosen.push_back(step->column);
  }
  goal.offer(total, chosen);
  return true;
}
