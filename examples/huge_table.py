"""Describe a table of billions of columns by BDDs, try parts of the engine on it, and solve it.

Radio masts stand in a ring, and each disturbs the next two. A row is a mast, and a column is a set
of masts that can share a channel. So a cover is a plan of channels.
"""

import implicit_cover as ic

MASTS = 59

bdd = ic.bdd.manager()
row_vars = [f"r{bit}" for bit in range(MASTS.bit_length())]
column_vars = [f"m{mast}" for mast in range(MASTS)]
bdd.declare(*row_vars, *column_vars)
holds = [bdd.var(name) for name in column_vars]

rows, columns, ones = bdd.false, bdd.true, bdd.false
for mast in range(MASTS):
    row = bdd.cube({name: bool(mast >> bit & 1) for bit, name in enumerate(row_vars)})
    rows |= row
    columns &= ~(holds[mast] & (holds[mast - 1] | holds[mast - 2]))
    ones |= row & holds[mast]
table = ic.ImplicitTable(bdd, row_vars, column_vars, rows=rows, columns=columns, ones=ones)

print(table)
print("longest column:", ic.implicit.lmax(rows & ones, row_vars, among=columns)[1])
print("lower bound:", ic.implicit.lower_bound(table))
print("after dominance:", ic.implicit.apply_rule(table, "alpha dominance").table)

result = ic.solve(table, time_limit=60)
print(result.status, result.cost)
for channel in result.selected:
    print(" ", *(name for name in column_vars if channel[name]))
