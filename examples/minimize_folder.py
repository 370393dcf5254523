"""Minimize each KISS2 machine in a folder, and write it with a picture to another folder.

python minimize_folder.py examples minimized
"""

import sys
from pathlib import Path

import implicit_cover as ic

if len(sys.argv) != 3:
    sys.exit(__doc__)
source, target = map(Path, sys.argv[1:])
if source.resolve() == target.resolve():
    sys.exit("the new machines would replace the old ones; name another folder")
target.mkdir(parents=True, exist_ok=True)

for file in sorted(source.glob("*.kiss2")):
    try:
        machine = ic.read(file)
    except ic.InputError as error:
        print(error, file=sys.stderr)
        continue
    result = ic.fsm.minimize(machine, time_limit=60)
    ic.write(result.machine, target / file.name)
    ic.views.save(result, target / f"{file.stem}.svg")
    print(f"{file.name}: {len(machine.states)} -> {result.cost} states, {result.status}")
