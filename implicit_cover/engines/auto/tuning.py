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
CORES_KEEP_UP = 0.97
"""Cores that reach this share of the opening's bound in so little work tend to close the gap."""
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
FREE_CELLS, CELLS_PER_COLUMN = 2**20, 256
"""For the tables of `eliminate`, which then takes about as long as reading the file."""
SHORT_ROWS = 12
"""Entries on average. Cores among longer rows of 1s are too large to give a good bound."""
OPENING_WORK = 0.02
"""About what it takes to fork the racers."""
OPENING_WORK_PER_ENTRY = 1.5e-6
"""Enough for the first Lagrangian bound, or the first cores."""
FORMULA_WARM_UP = 0.2
"""The share of its usual first run that local search gets on a formula, where it seldom helps."""
FIRST_COVER_WORK = 1.0
"""For `cdcl` to find any cover of a block: the whole has no cover until each block has one."""

# The race on a listed table; `roles.py` casts it. "cuts" is `cdcl` on HiGHS's LP, and "mip covers"
# is HiGHS's own search, of which only the covers are used. "cores" goes on from the opening. "sat"
# finds other cores, and unlucky early cores can cost a hundred times the usual time. "asymmetric
# cores" leaves at once if the table has no symmetry to break.

LP_WORK_PER_ROW = 5e-5
LP_WORK_PER_ENTRY = 1e-5
"""HiGHS cannot be paused before its first LP is solved, so it waits as long as that will take."""
PATH = Turns(8, 0)
"""It soon either ends or gives up."""
FORMULA = {
    "cores": Turns(4, 0, 1),
    "asymmetric cores": Turns(8, 0.3, 5),
    "local cores": Turns(1.5, 0.15, 2),
    "near the best": Turns(0.7, 0.15, 1),
    "sat": Turns(1, 0.5, 1),
    "local search": Turns(0.3, 0.3, 1),
    "cuts": Turns(1, 1.5, 10),
    "mip covers": Turns(0.5, 2, 2),
    "branch": Turns(0.3, 2, 2),
}
NARROW_FORMULA = FORMULA | {
    "cores": Turns(4, 0, 0.5),
    "local search": Turns(0.5, 0.02, 0.1),
    "cuts": Turns(3, 0.2, 10),
    "mip covers": Turns(1.5, 0.4, 2),
}
SOFT_FORMULA = {
    "cores": Turns(3, 0, 0.3),
    "branch": Turns(3, 0.05, 5),
    "local cores": Turns(3, 0.05, 5),
    "local search": Turns(0.5, 0.05, 0.1),
    "cuts": Turns(0.5, 3, 10),
}
GRAPH = {
    "colouring": Turns(4, 0, 10),
    "local search": Turns(0.5, 0.05, 0.1),
    "cores": Turns(2, 0.05, 0.3),
    "asymmetric cores": Turns(4, 0.3, 2),
    "branch": Turns(0.5, 1, 5),
    "cuts": Turns(1, 1.5, 10),
}
SET_COVER = {
    "branch": Turns(4, 0, 10),
    "local search": Turns(0.5, 0.05, 0.1),
    "cores": Turns(0.3, 0.5, 1),
    "dive": Turns(0.25, 1, 0.1),
    "cuts": Turns(0.5, 3, 20),
}
NARROW_SET_COVER = {
    "branch": Turns(1, 0, 0.5),
    "local search": Turns(1, 0.02, 0.3),
    "dive": Turns(5, 0.1, 2),
    "cuts": Turns(4, 0.15, 10),
    "mip covers": Turns(2, 0.3, 2),
    "cores": Turns(0.5, 1, 2),
}

# Tables with inequalities. "small lp" is `cdcl` on its own simplex, which needs no library.

WORTH_REBUILDING = 0.9
"""If fewer of the columns are free after the opening, the rest is searched as a new table."""
PROGRAM = {
    "cuts": Turns(4, 0.05, 10),
    "mip covers": Turns(2, 0.15, 2),
    "cores": Turns(1, 0, 0.5),
    "local search": Turns(1, 0.1, 0.5),
    "near the best": Turns(0.5, 0.5, 1),
}
SMALL_PROGRAM = PROGRAM | {
    "small lp": Turns(4, 0, 10),
    "cuts": Turns(2, 0.25, 10),
    "mip covers": Turns(1.5, 0.25, 2),
    "cores": Turns(1, 0.1, 0.5),
}
CHEAP_AS_CLAUSES = 100_000
"""BDD nodes, at most. Clauses give the core new columns to learn about, and the reductions rows."""
AS_CLAUSES = Turns(1, 1, 2)

# Subproblems, on threads, on a cluster or for a checkpoint.

WAYS = ("branch", "colouring", "small lp", "cores", "local cores")
"""The roles that start quickly enough to attack subproblems. The first that a schedule has begins,
and `branch` is first because none of its work is lost."""
LEAST_SHARE_OF_A_WAY = 1
"""A role with less in its schedule is only there in case the table was misjudged."""
SUBPROBLEMS = Turns(6, 0.1, 10)
"""For each thread. The racers on the whole table keep a third to a half of the work."""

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
