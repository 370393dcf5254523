"""Crew pairing: fly each leg, on tours that start and end at the base."""

import itertools
import random

import networkx

import implicit_cover as ic

rng = random.Random(1)
trips = [(hour, rng.choice("ABC")) for hour in range(40)]
legs = [leg for hour, far in trips for leg in ((hour, "base", far), (hour + 2, far, "base"))]
pairs = itertools.permutations(legs, 2)
connects = networkx.DiGraph((a, b) for a, b in pairs if a[2] == b[1] and 2 <= b[0] - a[0] <= 6)
out, back = ([leg for leg in legs if leg[end] == "base"] for end in (1, 2))
tours = ic.implicit.Subsets.paths(connects, starts=out, ends=back)
result = ic.solve(tours.table({3 + size: tours.sized(at_most=size) for size in (2, 4, 6, 8)}))
print(tours, result.status, f"{len(result.selected)} crews cost {result.cost}")
