// The compiled engines. One that returns has proved all that it can; `Meter::pause` ends it
// earlier.
#pragma once

#include "generated/options.hpp"
#include "goal.hpp"
#include "program.hpp"

// Soon after so many ticks, a search defers its open branches to the goal.
struct Allowance {
  int64_t ticks = INT64_MAX;
  int pieces = 0;  // How many branches to hand back beyond those that happen to be open.

  // A subtree that has only just begun is finished, since it is likely too small to be worth a
  // start of its own.
  bool is_up(int64_t now, int64_t begun) const { return now >= ticks && now - begun >= ticks / 4; }
};

// Returns the number of nodes.
int64_t branch_and_bound(Matrix matrix, const Options& options, Goal& goal, Meter& meter,
                         Allowance allowance = {});

// Whether `search_graph` takes the table.
bool is_small_graph(const Matrix& matrix);
// Returns the number of nodes.
int64_t search_graph(const Matrix& matrix, Goal& goal, Meter& meter, Allowance allowance);

// Returns false, having proved nothing, if its tables would have over `most_cells` cells in all.
bool eliminate_columns(const Matrix& matrix, int64_t most_cells, Goal& goal, Meter& meter);

// Proves nothing, and returns only when it cannot find a cheaper cover. `start` may be empty.
void local_search(const Matrix& matrix, std::span<const uint8_t> start, uint64_t seed, Goal& goal,
                  Meter& meter);

// The same for a table with inequalities.
void walk(const Program& program, std::span<const uint8_t> start, uint64_t seed, Goal& goal,
          Meter& meter);
