"""Minimizes and encodes each state machine in a Verilog design, and has Yosys prove the result.

    python recipe.py DESIGN.v TOP RESET [LEVEL]

RESET is the reset port, and LEVEL the value at which it is active, by default 1. The files go to
the current folder, and the new design is small.v.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import implicit_cover as ic

EXTRACT = "fsm_detect; fsm_extract; fsm_opt; opt_clean; fsm_expand; opt_clean; fsm_opt"


def yosys(*steps: str) -> None:
    subprocess.run(["yosys", "-q", "-p", "; ".join(steps)], check=True)


def reset_among_inputs(machine: ic.fsm.Machine) -> str | None:
    """Yosys makes a synchronous reset an input. It must also work from codes that no state has."""
    rows = list(machine.rows())
    for bit in range(len(rows[0][0])):
        for value, other in ("10", "01"):
            if {target for cube, _, target, _ in rows if cube[~bit] != other} == {machine.reset}:
                return f"CTRL_IN[{bit}]=={value}"
    return None


def encoded(cell: str, module: str, is_asynchronous: bool) -> list[str]:
    """Writes the module for one machine, and gives the steps that put it in the cell's place."""
    yosys("read_rtlil design.il", f"fsm_export -o {module}.kiss2 {cell}")
    machine = ic.read(f"{module}.kiss2")
    smaller = ic.fsm.minimize(machine, keep="reset", time_limit=60).machine
    result = ic.encoding.encode(smaller)
    print(f"{module}: {len(machine.states)} -> {len(smaller.states)} states, {result.cost} terms")
    result.write(f"{module}.v", module=module, reset="async" if is_asynchronous else "sync")
    reset = None if is_asynchronous else reset_among_inputs(machine)
    macros = f"-D ENCODED={module}" + (f" -D RESET={reset}" if reset else "")
    return [f"read_verilog {module}.v", f"techmap {macros} -map fsm_cell.v {cell}"]


def main(design: str, top: str, reset: str, level: str = "1") -> None:
    if not Path("fsm_cell.v").exists():
        shutil.copy(Path(__file__).with_name("fsm_cell.v"), ".")
    read = f'read_verilog -sv "{design}"; hierarchy -top {top}; proc; flatten'
    yosys(read, "opt -nodffe -nosdff", EXTRACT, "write_rtlil design.il", "write_json design.json")
    cells = json.loads(Path("design.json").read_text())["modules"][top]["cells"]
    machines = {name: cell for name, cell in cells.items() if cell["type"] == "$fsm"}
    if not machines:
        sys.exit(f'Yosys finds no machine in {top}; give its register (* fsm_encoding = "auto" *)')

    steps = ["read_rtlil design.il"]
    for number, (name, cell) in enumerate(machines.items()):
        is_asynchronous = isinstance(cell["connections"]["ARST"][0], int)  # A constant is a str.
        steps += encoded(f"{top}/{name}", f"machine{number}", is_asynchronous)
    yosys(*steps, f"hierarchy -top {top}; proc; flatten; opt", "write_verilog small.v")

    yosys(
        f"{read}; rename {top} gold; read_verilog small.v; proc; rename {top} gate",
        "memory; async2sync; miter -equiv -flatten gold gate miter; hierarchy -top miter",
        f"sat -verify -tempinduct -seq 1 -set-at 1 in_{reset} {level} -prove trigger 0 miter",
    )
    print(f"small.v is equivalent to {design} after a reset")


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
