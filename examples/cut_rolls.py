"""Cutting stock: the fewest rolls of width 100 that yield these orders (Chvátal's example)."""

from collections import Counter

import implicit_cover as ic

orders = {45: 97, 36: 610, 31: 395, 14: 211}
cuts = ic.implicit.Subsets(orders, copies={width: 100 // width for width in orders})
rolls = cuts.weighing({width: width for width in orders}, at_most=100)
result = ic.solve(rolls.table(rows=orders, exact=True))
print(result.status, result.cost, "rolls")
for widths, times in Counter(map(tuple, rolls.sets_in(result.selected))).items():
    print(f"{times:4} x", *widths)
