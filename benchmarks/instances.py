"""What the benchmarks share before they run: their flags, their files and the known figures."""

import argparse
import csv
import sys
from collections.abc import Iterable
from pathlib import Path


def flags(usage: str, seconds: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=usage.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--match", action="append", metavar="GLOB", help="default: all")
    parser.add_argument("--seconds", type=float, default=seconds)
    parser.add_argument("--megabytes", type=int, default=4096)
    return parser


def files(given: argparse.Namespace, globs: Iterable[str]) -> list[Path]:
    """Those that `--match` names, or else the globs. An index is none of them."""
    folder = given.folder.resolve()
    paths = {path for glob in given.match or globs for path in folder.glob(glob)}
    paths.discard(folder / "index.tsv")
    return sorted(paths) or sys.exit(f"{given.folder} has no such files")


def known_figures(index: Path) -> dict[str, dict[str, str]]:
    """The line of each file, if there is such an index."""
    if not index.exists():
        return {}
    with open(index) as file:
        return {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}
