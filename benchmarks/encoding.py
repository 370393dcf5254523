"""Runs `encode` on the machines of FOLDER/nova.tsv, or on those that `--match` names.

    python benchmarks/encoding.py FOLDER [--match GLOB] [--seconds 15] [--synthesize]

Each run is a whole process with no time limit of its own, killed after `--seconds`. Its PLA is
checked against the machine. `--synthesize` also counts the gates that Yosys and ABC make of our
Verilog, and of the machine's plain Verilog under Yosys's own binary and one-hot codes.

The summary is Markdown. The exit code is 1 if anything is wrong.
"""

import json
import logging
import re
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from instances import files, flags, known_figures
from processes import markdown_head, markdown_row, measure

import implicit_cover as ic

FLIP_FLOP = 4
"""The area of a flip-flop, in two-input gates."""

_SYNTHESIS = "synth -nofsm -flatten; dffunmap; abc -g AND,NAND,OR,NOR,ANDNOT,ORNOT; opt_clean; stat"
_RECODING = "proc; opt -nodffe -nosdff; fsm -nodetect -encoding {}"


def gates(folder: Path, file: str, recoding: str = "") -> int:
    """Two-input gates, with inverters free and a flip-flop as several."""
    script = f"read_verilog {file}; "
    if recoding:
        script += f'setattr -set fsm_encoding "{recoding}" w:state; {_RECODING.format(recoding)}; '
    printed = subprocess.check_output(["yosys", "-p", script + _SYNTHESIS], cwd=folder, text=True)
    if recoding and "Recoding FSM" not in printed:
        print(f"Yosys has found no machine to give {recoding} codes", file=sys.stderr)
    cells = re.findall(r"\$_(\w+)_ +(\d+)", printed.rpartition("Number of cells")[2])
    return sum(
        int(count) * (FLIP_FLOP if "DFF" in cell else cell != "NOT") for cell, count in cells
    )


def main() -> int:
    parser = flags(__doc__, seconds=15)
    parser.add_argument("--synthesize", action="store_true", help="count gates, with Yosys")
    parser.set_defaults(megabytes=1024)
    given = parser.parse_args()
    logging.getLogger("implicit_cover").setLevel(logging.ERROR)
    known = known_figures(given.folder / "nova.tsv")
    sizes = ["gates", "Yosys binary", "Yosys one-hot"] if given.synthesize else []
    print(markdown_head("machine", "bits", "CPU s", "MB", "bound", "terms", "NOVA", *sizes))
    rows, is_right = [], True
    for path in files(given, list(known) or ["*.kiss*"]):
        machine, nova = ic.read(path), known.get(path.name, {})
        line = [sys.executable, "-m", "implicit_cover", "encode", str(path), "--json"]
        line += ["--bits", nova["bits"]] if nova else []
        with tempfile.TemporaryDirectory() as name:
            usage = measure(line, folder := Path(name), given.seconds, given.megabytes)
            try:
                result = json.loads((folder / "printed").read_text())
                cover = ic.logic.LogicFunction.from_terms(result["selected"])
                ic.encoding.check(machine, result["codes"], cover)
            except (ValueError, ic.WrongAnswer) as error:
                print(markdown_row([path.name, f"failed: {error}"]))
                is_right = False
                continue
            counts = [result["lower_bound"], len(cover.terms), int(nova.get("terms", 0))]
            if given.synthesize:
                circuit = ic.fsm.Circuit(replace(machine, codes=result["codes"]), cover.terms)
                ic.write(circuit, folder / "ours.v")
                ic.write(machine, folder / "plain.v")
                counts.append(gates(folder, "ours.v"))
                counts += (gates(folder, "plain.v", style) for style in ("binary", "one-hot"))
        rows.append(counts)
        cells = [result["stats"]["code_bits"], f"{usage.cpu_seconds:.1f}", f"{usage.megabytes:.0f}"]
        print(markdown_row([path.name, *cells, *counts]), flush=True)
    print(markdown_row(["total", "", "", "", *map(sum, zip(*rows, strict=True))]))
    return int(not is_right)


if __name__ == "__main__":
    sys.exit(main())
