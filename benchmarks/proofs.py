"""Writes proofs, and has version 1 of VeriPB check them. It must be on the PATH as `veripb`.

    python benchmarks/proofs.py FOLDER --older SCRIPT [--random COUNT]

SCRIPT rewrites a proof in the older syntax. With `--random`, FOLDER is filled with random tables,
which are solved under each bound in turn. The exit code is 1 if a proof is rejected.
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from instances import files, flags
from processes import markdown_head, markdown_row

import implicit_cover as ic

BOUNDS = ["auto", "cores", "local", "lp", "lagrangian", "independent", "static"]
CHECK_SECONDS = 60


def random_table(seed: int) -> ic.Table:
    rng = random.Random(seed)
    columns, zeros = range(1, rng.randint(21, 61)), rng.choice([0, 0.1, 0.3, 0.5])
    rows = []
    for _ in range(rng.randint(1, 4) * len(columns)):
        own = rng.sample(columns, rng.choice([2, 3, 3, 3, 4, 6]))
        split = sum(rng.random() < zeros for _ in own)
        rows.append(ic.Row.any_of(own[split:], own[:split]))
    for _ in range(seed % 2 * rng.randint(1, 8)):
        heaviest, kind = rng.choice([1, 5, 100]), rng.choice(["at_least", "at_most", "exactly"])
        terms = {at: rng.randint(1, heaviest) for at in rng.sample(columns, rng.randint(3, 12))}
        rows.append(
            getattr(ic.Row, kind)(sum(w for w in terms.values() if rng.random() < 0.5), terms)
        )
    least, most = rng.choice([(1, 1), (1, 9), (-3, 20), (0, 10**12)])
    return ic.Table.from_rows(rows, {at: rng.randint(least, most) for at in columns})


def verdict_on(older: Path, table: str, proof: Path) -> str:
    with open(rewritten := proof.with_suffix(".old"), "w") as file:
        if subprocess.run([sys.executable, older, table, proof], stdout=file).returncode:
            return "REJECTED"
    command = ["veripb", "--requireUnsat", table, rewritten]
    try:
        run = subprocess.run(command, capture_output=True, timeout=CHECK_SECONDS)
    except subprocess.TimeoutExpired:
        return "unchecked"
    return "accepted" if run.returncode == 0 and b"succeeded" in run.stdout else "REJECTED"


def main() -> int:
    parser = flags(__doc__, seconds=20)
    parser.add_argument("--older", type=Path, required=True, metavar="SCRIPT")
    parser.add_argument("--random", type=int, default=0, metavar="COUNT")
    given, verdicts = parser.parse_args(), []
    for seed in range(given.random):
        given.folder.mkdir(parents=True, exist_ok=True)
        ic.write(random_table(seed), given.folder / f"{seed:04}.opb")
    print(markdown_head("table", "status", "plain s", "with proof s", "MB", "check s", "verdict"))
    for at, path in enumerate(files(given, ["**/*.wcnf*", "**/*.opb"])):
        table = ic.read(path)
        plain = ic.solve(table, time_limit=given.seconds)
        options = {"bound": BOUNDS[at % len(BOUNDS)], "local_search": at % 3 > 0}
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "proof.pbp")
            result = ic.solve(
                table,
                time_limit=given.seconds,
                proof=proof,
                options=options if given.random else {},
            )
            started, verdict = time.monotonic(), "stopped"
            if not result.stopped:
                agrees = plain.stopped or plain.cost == result.cost
                target = result.stats.get("proof_of", str(path))
                verdict = verdict_on(given.older, target, proof) if agrees else "REJECTED"
            figures = plain.seconds, result.seconds, proof.stat().st_size / 1e6
        cells = (f"{figure:.2f}" for figure in (*figures, time.monotonic() - started))
        print(markdown_row([path.name, result.status, *cells, verdict]), flush=True)
        verdicts.append(verdict)
    print(f"\n{verdicts.count('accepted')} of {len(verdicts)} proofs are accepted.")
    return int("REJECTED" in verdicts)


if __name__ == "__main__":
    sys.exit(main())
