"""`implicit-cover patterns`."""

import sys
from collections.abc import Iterator
from itertools import starmap

import click

from implicit_cover.base.result import Result
from implicit_cover.circuits.netlist import Netlist
from implicit_cover.cli.flags import fault_option, output_option
from implicit_cover.cli.report import ExitCode, report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.progress import CLEAR_LINE
from implicit_cover.drawing.terminal import legible, section, words
from implicit_cover.engines.registry import Takes
from implicit_cover.files.saving import save
from implicit_cover.patterns import api
from implicit_cover.patterns.checker import Pattern
from implicit_cover.patterns.spelling import pattern_file, spelled
from implicit_cover.patterns.stuck_at import faults


@click.command("patterns")
@fault_option
@click.option("--compact", is_flag=True, help="Find few patterns that detect all faults.")
@output_option("Write the patterns as lines of 0, 1 and X.")
@with_flags(Takes.ALL_FAULTS | Takes.PATTERN_SETS)
def command(flags: Flags, file: str, fault: str | None, compact: bool, output: str | None) -> int:
    """Find the smallest test patterns for the stuck-at faults of a netlist."""
    if compact and fault is not None:
        raise click.UsageError("--compact is for all faults, so leave out --fault")
    netlist = flags.read(file, Netlist)
    patterns: list[Pattern] | None
    if fault is None and not compact:
        result: Result = _for_all(flags, netlist, with_lines=not flags.json and output != "-")
        patterns, details = list(result.selected.values()), _coverage(result)
    elif fault is None:
        result = flags.run(api.compact, netlist)
        patterns, details = result.selected, _pattern_set(netlist, result)
    else:
        result = flags.run(api.smallest, netlist, fault)
        patterns = None if result.selected is None else [result.selected]
        details = (("pattern", _specified(at)) for at in patterns or ())

    def save_patterns(path: str) -> None:
        if patterns is not None:
            save(path, pattern_file(netlist, patterns))

    code = report(result, flags.json, details, output, save_patterns)
    return ExitCode.DONE if compact and not result.stopped else code


def _for_all(flags: Flags, netlist: Netlist, with_lines: bool) -> Result:
    from implicit_cover.patterns.coverage import smallest_for_all

    names = faults(netlist)
    width = max(map(len, names))
    is_hidden = flags.quiet or not sys.stderr.isatty()
    bar = click.progressbar(names, label="faults", hidden=is_hidden, show_pos=True, file=sys.stderr)

    def line_of(name: str, result: Result) -> str:
        size = "" if result.cost is None else f"{result.cost:>3}  {_specified(result.selected)}"
        return f"{legible(name):<{width}}  {result.status:<10}  {size}".rstrip() + "\n"

    def settled(name: str, result: Result) -> None:
        if with_lines:
            print("" if is_hidden else CLEAR_LINE, end="", file=sys.stderr, flush=True)
            print(line_of(name, result), end="", flush=True)
        bar.update(1)

    with bar:
        coverage = flags.run(smallest_for_all, netlist, on_fault=settled, progress=None)
    if with_lines:
        left = (at for at in coverage.faults.items() if at[1].status in ("feasible", "unknown"))
        print("".join(starmap(line_of, left)), end="")
    return coverage


def _specified(pattern: Pattern) -> str:
    return words(f"{net}={value}" for net, value in pattern.items())


def _coverage(result: Result) -> Iterator[tuple[str, str]]:
    stats = result.stats
    yield "faults", f"{stats['faults']:,}, collapsed"
    yield "detected", f"{stats['detected']:,} ({stats['coverage']:.2%})"
    yield "smallest", f"{stats['smallest']:,}, proved"
    yield "redundant", f"{stats['redundant']:,}"
    if stats["open"]:
        yield "open", f"{stats['open']:,}"


def _pattern_set(netlist: Netlist, result: Result) -> Iterator[tuple[str, str]]:
    if result.selected is None:
        return
    stats = result.stats
    yield "faults", f"{stats['detected']:,} detected, {len(stats['redundant_faults']):,} redundant"
    if result.status != "optimal":
        claim = "the fewest" if stats["fewest_of_candidates"] else "the best found"
        yield "claim", f"{claim} among {stats['candidates']:,} candidate patterns only"
    if stats["apart_faults"]:
        yield "bound", f"no pattern detects two of {len(stats['apart_faults']):,} faults"
    yield from section("patterns", [spelled(netlist, pattern) for pattern in result.selected])
