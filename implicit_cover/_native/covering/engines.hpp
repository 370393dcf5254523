// The compiled engines. One that returns has proved all that it can; `Meter::pause` ends it
// earlier.
#pragma once

#include "branch/team.hpp"
#include "generated/options.hpp"
#include "goal.hpp"

// Returns the number of nodes.
int64_t branch_and_bound(Matrix matrix, const Options& options, Goal& goal, Meter& meter);

// The search is complete once every member of the team has returned.
void branch_in_team(Matrix matrix, const Options& options, Team& team, Goal& goal, Meter& meter);

// Proves the first Lagrangian bound, and returns only if a cover meets it or the table has none.
void dive(Matrix matrix, uint64_t seed, Goal& goal, Meter& meter);

// Proves nothing, and returns only when it cannot find a cheaper cover. `start` may be empty.
void local_search(const Matrix& matrix, std::span<const uint8_t> start, uint64_t seed, Goal& goal,
                  Meter& meter);
