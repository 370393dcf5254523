"""Compares the usual state codes with those of `encode`, as a pandas frame.

python compare_codes.py FOLDER
"""

import sys
from pathlib import Path

import pandas

import implicit_cover as ic

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
rows = []
for path in sorted(folder.glob("*.kiss2")):
    machine = ic.read(path)
    for codes in ("binary", "gray", "one-hot", None):
        result = ic.encoding.encode(machine, codes=codes)
        rows.append({"machine": path.stem, "codes": codes or "searched", **result.to_row()})

frame = pandas.DataFrame(rows).rename(columns={"cost": "terms", "code_bits": "bits"})
table = frame.pivot(index="machine", columns="codes", values=["terms", "bits", "area"])
print(table.to_string())  # For a paper, there is table.to_latex().
