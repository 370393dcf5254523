"""Districts: split a grid into connected parts of nearly equal population, none overlapping."""

import random

import networkx

import implicit_cover as ic

rng, grid = random.Random(1), networkx.grid_2d_graph(5, 5)
people = {cell: rng.randint(1, 9) for cell in grid}
share = sum(people.values()) // 5
connected = ic.implicit.Subsets(grid).connected_in(grid)
districts = connected.weighing(people, at_least=share - 1, at_most=share + 2)
result = ic.solve(districts.table(exact=True))
print(result.status, result.cost, "districts")
letters = {cell: "ABCDE"[at] for at, cells in enumerate(result.selected) for cell in cells}
for row in range(5):
    print(*(letters[row, column] for column in range(5)))
