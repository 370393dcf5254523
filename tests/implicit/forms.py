"""Random implicit tables of Villa's three forms, and their listing by plain evaluation."""

import itertools

from dd import autoref
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.tables.table import numbered_table
from tests import referee


def assignments(names):
    values = itertools.product((False, True), repeat=len(names))
    return [dict(zip(names, each, strict=True)) for each in values]


def holds(function, values):
    return function.bdd.cube(values) & function != function.bdd.false


def union(bdd, labels):
    members = bdd.false
    for label in labels:
        members |= bdd.cube(label)
    return members


def spelled_out(table):
    """The listed table, and the label of each column."""
    columns = [c for c in assignments(table.column_axis.names) if holds(table.columns, c)]
    rows = [
        [
            at if holds(table.ones, row | column) else -at
            for at, column in enumerate(columns, 1)
            if holds(table.ones | table.zeros, row | column)
        ]
        for row in assignments(table.row_axis.names)
        if holds(table.rows, row)
    ]
    costs = [next(k for k, part in table.costs.items() if holds(part, c)) for c in columns]
    return numbered_table(rows, costs), columns


def optimum(table):
    return referee.optimum(spelled_out(table)[0])


def _manager(rng, names):
    bdd = autoref.BDD() if rng.random() < 0.15 else ic.bdd.manager()
    bdd.declare(*rng.sample(names, len(names)))
    return bdd


@st.composite
def general_tables(draw, max_zeros=3, **shape):
    """In any variable order, with scattered labels, and with entries outside the table."""
    listed = draw(referee.tables(max_zeros=max_zeros, **shape))
    rng = draw(st.randoms(use_true_random=True))
    row_vars, column_vars = ["r0", "r1", "r2", "r3"], ["c0", "c1", "c2"]
    bdd = _manager(rng, row_vars + column_vars)
    rows = rng.sample(assignments(row_vars), listed.row_count)
    columns = rng.sample(assignments(column_vars), listed.column_count)
    entries = [
        (rows[i] | columns[abs(at) - 1], at) for i, r in enumerate(listed.rows()) for at in r
    ]
    outside = ~(union(bdd, rows) & union(bdd, columns))
    priced = list(zip(columns, listed.costs, strict=True))
    return ic.ImplicitTable(
        bdd,
        row_vars,
        column_vars,
        rows=union(bdd, rows),
        columns=union(bdd, columns),
        ones=union(bdd, (pair for pair, at in entries if at > 0)) | outside & bdd.var("r0"),
        zeros=union(bdd, (pair for pair, at in entries if at < 0)) | outside & bdd.var("c0"),
        costs={cost: union(bdd, (c for c, k in priced if k == cost)) for cost in listed.costs},
    )


@st.composite
def pair_tables(draw):
    """The third form: row (c, d) has a 0 in column c, and a 1 in each column that contains d."""
    rng = draw(st.randoms(use_true_random=True))
    c, d, p = ([f"{group}{at}" for at in range(4)] for group in "cdp")
    bdd = _manager(rng, c + d + p)
    columns = rng.sample(range(1, 16), rng.randint(3, 8))
    pairs = [(0, 1 << at) for at in range(4)]
    pairs += [(rng.choice(columns), rng.choice(columns) & rng.randrange(16)) for _ in range(10)]

    def label(names, members):
        return {name: bool(members >> at & 1) for at, name in enumerate(names)}

    cheap = bdd.var("p0") if rng.random() < 0.5 else bdd.true
    return ic.ImplicitTable(
        bdd,
        c + d,
        p,
        rows=union(bdd, (label(c, own) | label(d, met) for own, met in pairs if met & ~own)),
        columns=union(bdd, (label(p, column) for column in columns)),
        ones=bdd.add_expr(" & ".join(f"(d{at} => p{at})" for at in range(4))),
        zeros=bdd.add_expr(" & ".join(f"(c{at} <=> p{at})" for at in range(4))),
        costs={2: cheap, 3: ~cheap},
    )


def implicit_tables():
    return st.one_of(general_tables(), general_tables(max_zeros=1), pair_tables())
