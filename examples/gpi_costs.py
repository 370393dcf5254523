"""Select generalized prime implicants under costs of your own, and then encode the machine."""

from pathlib import Path

import implicit_cover as ic

machine = ic.read(Path(__file__).with_name("vending.kiss2"))
print(ic.gpi.gpis(machine).count, "GPIs")


def weight(gpi):
    """A GPI with many next states says little about the next code, so it is dear."""
    return 1 + len(gpi.next_states) ** 2


for name, costs in {"terms": None, "weight": weight}.items():
    result = ic.gpi.select(machine, costs=costs)
    print(f"least in {name}: {result.cost}, {result.status}")
    for gpi in result.selected:
        print(" ", gpi)

encoded = ic.gpi.select(machine, encodeable=True, time_limit=60)
print(f"encodeable: {encoded.cost}, {encoded.status}, with the codes {encoded.codes}")
