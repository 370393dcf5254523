"""Map a netlist to the fewest k-input LUTs, over all cuts of its and-inverter graph.

python map_luts.py NETLIST OUT.blif [K [SECONDS]]
"""

import sys
from collections import Counter
from functools import reduce
from itertools import count, product
from pathlib import Path

import implicit_cover as ic

k = int(sys.argv[3]) if len(sys.argv) > 3 else 4
seconds = float(sys.argv[4]) if len(sys.argv) > 4 else 20
netlist = ic.read(sys.argv[1])

# A literal is twice its node, plus 1 if it is inverted. Node 0 is false, and the inputs follow.
literals = {net: 2 * node for node, net in enumerate(netlist.inputs, 1)}
ands, nodes = {}, {}


def both(a, b):
    a, b = sorted((a, b))
    if a < 2 or a // 2 == b // 2:
        return b if a in (1, b) else 0
    node = nodes.setdefault((a, b), len(netlist.inputs) + 1 + len(nodes))
    ands[node] = a, b
    return 2 * node


def either(a, b):
    return both(a ^ 1, b ^ 1) ^ 1


for net, gate in netlist.gates.items():
    own = [literals[at] for at in gate.inputs]
    if gate.kind in ("ON", "OFF"):
        cubes = (zip(own, cube, strict=True) for cube in gate.cubes)
        own = [reduce(both, (a ^ (bit == "0") for a, bit in c if bit != "-"), 1) for c in cubes]
    if gate.kind in ("XOR", "XNOR"):
        value = reduce(lambda a, b: either(both(a, b ^ 1), both(a ^ 1, b)), own)
    else:
        value = reduce(both, own) if "AND" in gate.kind else reduce(either, own, 0)
    literals[net] = value ^ (gate.kind in ("NAND", "NOR", "XNOR", "NOT", "OFF"))

# A cut is the inputs of a LUT that gives the node. One that holds another is of no use.
cuts, flows, quick = {}, {}, {}
readers = Counter(at // 2 for fanins in ands.values() for at in fanins)
for node, fanins in ands.items():
    left, right = ([frozenset([at // 2]), *cuts.get(at // 2, ())] for at in fanins)
    merged = {a | b for a in left for b in right if len(a | b) <= k}
    cuts[node] = sorted((cut for cut in merged if not any(own < cut for own in merged)), key=sorted)


def flow(cut):
    return 1 + sum(flows.get(leaf, 0) / readers[leaf] for leaf in cut)


# The quick mapping takes the cuts with the least area flow.
roots = sorted({literals[net] // 2 for net in netlist.outputs} & ands.keys())
for node in ands:
    flows[node] = min(map(flow, cuts[node]))
needed = set(roots)
for node in (node for node in reversed(ands) if node in needed):
    quick[node] = min(cuts[node], key=flow)
    needed |= quick[node]

rows = [ic.Row.any_of([root]) for root in roots]
for node, own in cuts.items():
    rows.append(ic.Row.any_of([(node, cut) for cut in own], zeros=[node]))
    # A leaf is needed unless the node takes a cut without it. This is the form that bounds best.
    for leaf in sorted(ands.keys() & frozenset().union(*own)):
        rows.append(ic.Row.any_of([leaf, *((node, c) for c in own if leaf not in c)], zeros=[node]))
        rows += (ic.Row.any_of([leaf], zeros=[(node, cut)]) for cut in own if leaf in cut)
table = ic.Table.from_rows(rows, costs={(node, cut): 0 for node in cuts for cut in cuts[node]})
result = ic.solve(table, start=[*quick, *quick.items()], time_limit=seconds)
chosen = dict(name for name in result.selected if isinstance(name, tuple))

# Each node has one net, which may carry it inverted. A further output of it needs its own LUT.
outputs = [net for net in netlist.outputs if net not in netlist.inputs]
nets = {literals[net] // 2: net for net in (*outputs, *netlist.inputs)}
luts = {net: literals[net] for net in outputs}
unused_names = (name for at in count() if (name := f"n{at}") not in literals)
for node in (name for name in result.selected if name in ands and name not in nets):
    nets[node] = next(unused_names)
    luts[nets[node]] = literals[nets[node]] = 2 * node


def value(literal, known):
    if (node := literal // 2) not in known:
        known[node] = node in ands and all(value(at, known) for at in ands[node])
    return known[node] ^ literal & 1


lines = [".model luts", ".inputs " + " ".join(netlist.inputs)]
lines.append(".outputs " + " ".join(netlist.outputs))
for net, literal in luts.items():
    leaves = sorted(chosen.get(literal // 2, {literal // 2} - {0}))
    lines.append(" ".join([".names", *map(nets.get, leaves), net]))
    ones = [
        "".join(str(bit ^ literals[nets[at]] & 1) for at, bit in zip(leaves, bits, strict=True))
        for bits in product((0, 1), repeat=len(leaves))
        if value(literal, dict(zip(leaves, bits, strict=True)))
    ]
    lines += [f"{one} 1" for one in ones] or ["-" * len(leaves) + " 0"]
Path(sys.argv[2]).write_text("\n".join([*lines, ".end\n"]))
print(f"{len(luts)} LUTs, {result.status}, {len(quick) - result.cost} fewer than the quick mapping")
