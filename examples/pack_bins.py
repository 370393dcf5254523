"""Bin packing: 120 items, and 10^11 ways to fill a bin, none of which is listed."""

import random

import implicit_cover as ic

rng = random.Random(1)
weights = {f"item {number}": rng.randint(20, 100) for number in range(120)}
bins = ic.implicit.Subsets(weights).weighing(weights, at_most=400)
result = ic.solve(bins.table())
print(bins, result.status, f"{result.cost} bins")
print("the first holds", *bins.sets_in(result.selected)[0])
