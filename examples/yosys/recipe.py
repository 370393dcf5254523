"""Minimizes and encodes each state machine in a Verilog design, and proves the result.

    python recipe.py DESIGN.v TOP RESET [LEVEL]

DESIGN.v may be a quoted pattern. RESET is the reset port, and LEVEL the value at which it is
active, by default 1. The files go to the current folder. Within a minute, there is either a smaller
design in small.v, or a sentence on why there is none.
"""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import implicit_cover as ic

DEADLINE = time.monotonic() + 50
MOST_ROWS = 2000
# Each is shared among the machines of a design.
EXPANDING_SECONDS, MINIMIZING_SECONDS, ENCODING_SECONDS = 4, 4, 8

Row = tuple[str, str, str, str]


class NoGain(Exception):
    """Why the design is left alone."""


def run(job: str, command: list[str], seconds: float = float("inf")) -> str:
    # Yosys starts ABC, so a timeout must end the whole group.
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, process_group=0) as process:
        try:
            log, _ = process.communicate(timeout=min(seconds, DEADLINE - time.monotonic()))
        except subprocess.TimeoutExpired:
            raise NoGain(f"{job} did not end within the minute") from None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    if process.returncode:
        sys.exit(f"{command[0]} failed in {job}:\n{log[-500:]}")
    return log


def yosys(job: str, *steps: str, seconds: float = float("inf")) -> str:
    return run(job, ["yosys", "-p", "; ".join(steps)], seconds)


def machines_in(file: str, top: str) -> dict[str, dict]:
    cells = json.loads(Path(file).read_text())["modules"][top]["cells"]
    return {name: cell for name, cell in cells.items() if cell["type"] == "$fsm"}


def extract(design: str, top: str, reset: str) -> dict[str, dict]:
    """Writes the design as it is to before.il, and with its machines as cells to design.il."""
    log = yosys(
        "reading",
        f'read_verilog -sv "{design}"; hierarchy -top {top}; proc; flatten',
        f"select -assert-any {top}/i:{reset}; opt -nodffe -nosdff; write_rtlil before.il",
        "fsm_detect; fsm_extract; fsm_opt; opt_clean; fsm_opt",
        "write_rtlil design.il; memory_collect; write_json design.json",
    )
    if machines := machines_in("design.json", top):
        return machines
    passed = re.findall(r"Not marking (\S+) as FSM state register:\n\s*(.*)\.", log)
    if states := [(name, reason) for name, reason in passed if "state" in name.lower()]:
        raise NoGain("Yosys does not take {} for a machine ({})".format(*states[0]))
    raise NoGain(f'Yosys finds no machine in {top}; give its register (* fsm_encoding = "auto" *)')


def expand(top: str, name: str, seconds: float) -> None:
    """Takes the gates around a machine into it, unless its table explodes."""
    try:
        yosys(
            "expanding",
            f"read_rtlil design.il; fsm_expand t:$fsm %n {top}/{name} %u; opt_clean; fsm_opt",
            "write_rtlil expanded.il; memory_collect; write_json expanded.json",
            seconds=seconds,
        )
    except NoGain:
        return
    if int(machines_in("expanded.json", top)[name]["parameters"]["TRANS_NUM"], 2) <= MOST_ROWS:
        shutil.copy("expanded.il", "design.il")


def clash(first: str, second: str) -> bool:
    return any({a, b} == {"0", "1"} for a, b in zip(first, second, strict=True))


def outside(cube: str, other: str) -> Iterator[str]:
    """Cubes that together hold the points of `cube` that are not in `other`."""
    if clash(cube, other):
        yield cube
        return
    for at, bit in enumerate(other):
        if bit != "-" and cube[at] == "-":
            yield cube[:at] + "10"[int(bit)] + cube[at + 1 :]
            cube = cube[:at] + bit + cube[at + 1 :]


def without_conflicts(rows: list[Row]) -> Iterator[Row]:
    """Yosys lets rows disagree on inputs that cannot occur, such as two cases of one bus at once.

    Those inputs are left free. The final proof shows whether that was right.
    """
    rows_of = defaultdict(list)
    for row in rows:
        rows_of[row[1]].append(row)
    for cube, state, target, output in rows:
        pieces = [cube]
        for other, _, other_target, other_output in rows_of[state]:
            if other_target != target or clash(output, other_output):
                pieces = [part for piece in pieces for part in outside(piece, other)]
        yield from ((piece, state, target, output) for piece in pieces)


def exported(cell: str, file: str) -> ic.fsm.Machine:
    yosys("exporting", "read_rtlil design.il", f"fsm_export -o {file} {cell}")
    text = Path(file).read_text()
    rows = re.findall(r"(?m)^([01-]*) ?(s\d+) (s\d+) ?([01-]*)$", text)
    if len(rows) > MOST_ROWS:
        raise NoGain(f"its {len(rows):,} rows are too many to encode")
    reset = re.search(r"(?m)^\.r (s\d+)", text)
    if not reset:
        raise NoGain("Yosys finds no reset state for it")
    return ic.fsm.Machine.from_rows(list(without_conflicts(rows)), reset[1])


def reset_among_inputs(machine: ic.fsm.Machine) -> str | None:
    """Yosys makes a synchronous reset an input. It must also work from codes that no state has."""
    rows = list(machine.rows())
    for bit in range(len(rows[0][0])):
        for value, other in ("10", "01"):
            if {target for cube, _, target, _ in rows if cube[~bit] != other} == {machine.reset}:
                return f"CTRL_IN[{bit}]=={value}"
    return None


def encoded(cell: str, module: str, is_asynchronous: bool, share: float) -> list[str]:
    """Writes the module for one machine, and gives the steps that put it in the cell's place."""
    machine = exported(cell, f"{module}.kiss2")
    smaller = ic.fsm.minimize(machine, keep="reset", time_limit=MINIMIZING_SECONDS * share).machine
    result = ic.encoding.encode(smaller, time_limit=ENCODING_SECONDS * share)
    if result.cost is None:
        raise NoGain("it could not be encoded in its share of the minute")
    print(f"{module}: {len(machine.states)} -> {len(smaller.states)} states, {result.cost} terms")
    result.write(f"{module}.v", module=module, reset="async" if is_asynchronous else "sync")
    reset = None if is_asynchronous else reset_among_inputs(machine)
    macros = f"-D ENCODED={module}" + (f" -D RESET={reset}" if reset else "")
    return [f"read_verilog {module}.v", f"techmap {macros} -map fsm_cell.v {cell}"]


def transistors(file: str) -> int:
    """Yosys's estimate, after its usual synthesis. It has a figure only for plain flip-flops."""
    steps = "synth -noabc; async2sync; dffunmap; abc -g cmos2; opt_clean; stat -tech cmos"
    log = yosys("synthesis", f"read_rtlil {file}", steps)
    return int(re.findall(r"number of transistors: *(\d+)", log)[-1])


def prove(top: str, clock: str, reset: str, level: str) -> None:
    """Both designs start from one cycle of reset. Registers that it leaves unknown start at 0."""
    yosys(
        "the proof",
        f"read_rtlil before.il; rename {top} gold; read_rtlil after.il; rename {top} gate",
        "memory -nordff; async2sync; dffunmap; setundef -undriven -zero",
        "miter -equiv -flatten gold gate miter; hierarchy -top miter",
        f"sim -clock in_{clock} -reset{'n' * (level == '0')} in_{reset} -n 1 -w",
        "techmap; setundef -zero -init; aigmap; opt_clean; write_aiger -zinit miter.aig",
    )
    abc = shutil.which("yosys-abc") or "berkeley-abc"
    if "Networks are equivalent" not in run("the proof", [abc, "-c", "read miter.aig; dprove"]):
        raise NoGain("ABC does not find the new design equivalent after one cycle of reset")


def clock_port(top: str, machine: dict) -> str:
    for name, port in json.loads(Path("design.json").read_text())["modules"][top]["ports"].items():
        if port["direction"] == "input" and port["bits"] == machine["connections"]["CLK"]:
            return name
    raise NoGain("the proof needs the machines' clock to be a port")


def shrink(design: str, top: str, reset: str, level: str = "1") -> None:
    if not Path("fsm_cell.v").exists():
        shutil.copy(Path(__file__).with_name("fsm_cell.v"), ".")
    machines = extract(design, top, reset)
    clock, share = clock_port(top, next(iter(machines.values()))), 1 / len(machines)
    for name in machines:
        expand(top, name, EXPANDING_SECONDS * share)
    steps = []
    for number, (name, cell) in enumerate(machines.items()):
        is_asynchronous = isinstance(cell["connections"]["ARST"][0], int)  # A constant is a str.
        try:
            steps += encoded(f"{top}/{name}", f"machine{number}", is_asynchronous, share)
        except NoGain as reason:
            print(f"machine{number}: kept, since {reason}")
    if not steps:
        raise NoGain("none of its machines can be encoded")
    steps.append(f"fsm_map; hierarchy -top {top}; proc; flatten; clean; write_rtlil after.il")
    yosys("rewiring", "read_rtlil design.il", *steps)

    before, after = transistors("before.il"), transistors("after.il")
    if after >= before:
        raise NoGain(f"it has {before:,} transistors, and with our machines it has {after:,}")
    prove(top, clock, reset, level)
    yosys("writing", "read_rtlil after.il; write_verilog small.v")
    print(f"{before:,} -> {after:,} transistors; small.v is equivalent to {design} after a reset")


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    if Path(sys.argv[1]).resolve() == Path("small.v").resolve():
        sys.exit("the new design would replace this one; run the recipe in another folder")
    Path("small.v").unlink(missing_ok=True)  # An earlier run's must not pass for this one's.
    try:
        shrink(*sys.argv[1:])
    except NoGain as reason:
        print(f"The design is left alone: {reason}.")
