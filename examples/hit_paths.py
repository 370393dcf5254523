"""Checkpoints: the cheapest nodes that meet each of the millions of paths through a network."""

import random
from itertools import pairwise

import networkx

import implicit_cover as ic

rng, network = random.Random(1), networkx.DiGraph()
layers = [[f"{layer}{number}" for number in range(8)] for layer in "abcdefghijklmn"]
for here, there in pairwise(layers):
    network.add_edges_from((node, to) for node in here for to in rng.sample(there, 3))
paths = ic.implicit.Subsets.paths(network, starts=layers[0], ends=set(layers[-1]) & set(network))
result = ic.solve(paths.hitting_table({node: rng.randint(1, 20) for node in network}))
print(paths, result.status, "cost", result.cost, *result.selected)
