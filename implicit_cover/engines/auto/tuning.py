"""Every constant by which `auto` chooses between engines, with its reason.

Work is in rough seconds, as engines count them from their steps.
"""

from typing import NamedTuple


class Turns(NamedTuple):
    """When an engine joins a race, and how much of it it gets. `Racer` explains the fields."""

    share: float
    delay: float
    patience: float = float("inf")


# Telling listed tables apart.

FORMULA_SHARE = 0.2
"""With 0s in more of its columns, a table behaves as a formula, on which clause learning wins."""
NARROW_GAP = 0.1
"""A smaller gap after the opening shows a strong LP bound, and cuts will close it."""
LARGE_TABLE = 150_000
"""Entries. Here the leader takes twice as long to get going, so the others wait twice as long. On
much smaller tables, diving finds nothing that local search does not find as soon."""
WIDEST_PATH = 16
"""If a sweep through the table never has more columns open, the BDD of all rows is likely small."""
PATH_NODES_PER_COLUMN = 2000
"""Beyond this, that guess was wrong."""
FEW_COLUMNS = 64
"""Blocks this small stay together: `branch` splits them again for much less."""

# The opening, in which most small tables end before any library is loaded.

TINY_TABLE = 12
"""Columns. `branch` has proved such a table before local search has had its shortest run."""
OPENING_WORK = 0.02
"""Less than it takes to fork the racers and load a SAT solver."""
OPENING_WORK_PER_ENTRY = 1.5e-6
"""Enough for the first Lagrangian bound."""
FORMULA_WARM_UP = 0.2
"""The share of its usual first run that local search gets on a formula, where it seldom helps."""
FIRST_COVER_WORK = 1.0
"""For SAT to find any cover of a block, since the whole has no cover until each block has one."""

# The race on a listed table. "cuts" is `mip`, or `cdcl` with its LP bound where `mip` may not run.
# "eager sat" finds other cores than "sat", and unlucky early cores can cost a hundred times the
# usual time. "branch team" is one `branch` search with a racer for each thread.

LP_WORK_PER_ROW = 5e-5
LP_WORK_PER_ENTRY = 1e-5
"""HiGHS cannot be paused before its first LP is solved, so it waits as long as that will take."""
PATH = Turns(8, 0)
"""It soon either ends or gives up."""
FORMULA = {
    "sat": Turns(4, 0, 1),
    "eager sat": Turns(2, 0.5, 1),
    "cdcl": Turns(0.5, 0.5, 2),
    "local search": Turns(0.3, 0.5, 1),
    "cuts": Turns(1, 1.5, 10),
    "branch": Turns(0.5, 2, 2),
}
NARROW_FORMULA = FORMULA | {
    "sat": Turns(2, 0, 0.05),
    "local search": Turns(0.5, 0.02, 0.1),
    "cuts": Turns(3, 0.1, 10),
}
SOFT_FORMULA = {
    "branch team": Turns(4, 0, 5),
    "sat": Turns(3, 0.05, 0.5),
    "local search": Turns(0.5, 0.05, 0.1),
    "cuts": Turns(0.5, 3, 10),
}
SET_COVER = {
    "branch team": Turns(4, 0, 10),
    "local search": Turns(0.5, 0.05, 0.1),
    "sat": Turns(0.3, 0.5, 1),
    "dive": Turns(0.25, 1, 0.1),
    "cuts": Turns(0.5, 3, 20),
}
NARROW_SET_COVER = {
    "branch": Turns(1, 0, 0.5),
    "local search": Turns(1, 0.02, 0.3),
    "dive": Turns(5, 0.1, 2),
    "cuts": Turns(4, 0.15, 10),
    "sat": Turns(0.5, 1, 2),
}

# Inequalities, which race as they are and as clauses.

CHEAP_AS_CLAUSES = 100_000
"""BDD nodes, at most. Below this the clauses are written before HiGHS has loaded, so they lead."""
PROGRAM_SHARE, PROGRAM_DELAY, CLAUSES_DELAY = 2, 0.1, 2
"""`mip` keeps the LP bound, so it gets more. The form that does not lead joins after its delay."""

# Implicit tables.

LISTED_AT_ONCE = {"lines": 20_000, "entries": 100_000}
"""The compiled reductions finish such a table before those on BDDs have started."""
MOST_PRICED_ROWS = 3000
"""With more rows, or with 0s, the LP of `price` knows too few of the rows to be strong."""
PRICE = Turns(4, 0, 10)
BESIDE_PRICE = Turns(1, 3, 10)
"""On tables that suit `price`, the rules on BDDs seldom remove anything, so they wait."""
LABELS_FIRST_TRY = 2.0
"""Work for `labels` before the pairwise reductions, which a small optimum makes needless."""
LABELS = Turns(1, 0, 5)
IMPLICIT = Turns(0.25, 2)
"""It is slow, but `labels` would never reach a large optimum."""
