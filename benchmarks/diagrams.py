"""Times the state diagrams of random machines, which are the most tangled of their size.

    python benchmarks/diagrams.py

Each run is a whole process that minimizes a machine and writes `--plot FILE.html`.
"""

import random
import sys
import tempfile
from pathlib import Path

from processes import markdown_head, markdown_row, measure

import implicit_cover as ic

SIZES = [(18, 3), (40, 2), (100, 2), (200, 2), (200, 4)]
"""States and input bits."""


def random_machine(states: int, bits: int) -> ic.fsm.Machine:
    draw = random.Random(1)
    rows = [
        (f"{given:0{bits}b}", state, draw.randrange(states), f"{draw.randrange(4):02b}")
        for state in range(states)
        for given in range(1 << bits)
    ]
    return ic.fsm.Machine.from_rows(rows, reset=0)


def main(folder: Path) -> None:
    print(markdown_head("states", "transitions", "s"))
    for states, bits in SIZES:
        ic.write(random_machine(states, bits), folder / "in.kiss2")
        command = [sys.executable, "-m", "implicit_cover", "fsm", "in.kiss2", "--plot", "out.html"]
        usage = measure(command, folder, 60, 1024)
        (folder / "out.html").unlink()  # fails if nothing was drawn
        print(markdown_row([states, states << bits, f"{usage.seconds:.2f}"]), flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
