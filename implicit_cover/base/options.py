"""Every option, in the one table that feeds `--set`, the Python API and the manual."""

from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields, replace
from functools import cache, lru_cache
from typing import Any, TypeVar

from implicit_cover.base.errors import InputError

Value = TypeVar("Value")

_SWITCH = {"on": True, "true": True, "yes": True, "1": True}
_SWITCH |= {"off": False, "false": False, "no": False, "0": False}


def _option(default: Value, readers: str, meaning: str, *choices: str) -> Value:
    return field(
        default=default, metadata={"readers": readers, "meaning": meaning, "choices": choices}
    )


@dataclass(frozen=True)
class Options:
    """How to search. No option changes the optimum, apart from `cost` and those of readers."""

    seed: int = 0
    threads: int = 1
    spread: Any = None
    """The cluster and the checkpoint of the run, as `engines.running` has opened them."""
    seconds: Any = None
    """The time limit, which a search that never ends by itself may then run to."""
    named: Any = None
    """The names of the options that the user has given."""

    reduce: bool = _option(True, "tables", "Reduce the table before the search")
    dominance: str = _option(
        "beta",
        "listed rules, BDD rules, branch, product",
        "Column dominance",
        "none",
        "alpha",
        "beta",
    )
    row_dominance: bool = _option(
        True, "listed rules, BDD rules, branch", "Drop rows that contain another row"
    )
    consensus: bool = _option(True, "listed rules", "Row consensus")
    mutual_dominance: bool = _option(True, "listed rules", "Mutual column dominance")
    trial: bool = _option(True, "listed rules", "The trial rule")
    gimpel: bool = _option(True, "listed rules", "Gimpel's step")

    partition: bool = _option(True, "auto, implicit, branch", "Solve disjoint blocks apart")
    limit_bound: bool = _option(True, "implicit, branch, cdcl", "Drop columns by the limit bound")
    greedy: bool = _option(True, "implicit, labels", "Start from a greedy cover")
    branching: str = _option(
        "independent", "implicit", "Branch within the independent set or not", "independent", "any"
    )
    node_budget: int = _option(
        20_000_000,
        "BDD rules, path, product, implicit, labels, price",
        "BDD nodes that one step may use before it is given up",
    )

    left_bound: bool = _option(True, "branch", "The left-hand bound")
    symmetry: bool = _option(True, "branch", "Skip the mirror images of covers")
    colouring: bool = _option(True, "branch", "The colouring bound, on a table that is a graph")
    lagrangian: bool = _option(
        True, "branch", "The Lagrangian bound, or on soft rows the conflict bound"
    )
    local_search: bool = _option(
        True, "auto, branch, cdcl, price", "Look for good covers by heuristics"
    )

    bound: str = _option(
        "auto",
        "cdcl",
        "The lower bound",
        "auto",
        "none",
        "independent",
        "static",
        "lp",
        "lagrangian",
        "cores",
        "local",
    )
    backjump: bool = _option(True, "cdcl", "Explain bound conflicts; off blames every decision")
    shorten_path: bool = _option(True, "cdcl", "Leave out chosen columns that a conflict can spare")
    shorten_bound: bool = _option(True, "cdcl", "Leave out false columns that a conflict can spare")
    compact_blocking: bool = _option(True, "cdcl", "Block a cover by its costly columns alone")
    static_sets: int = _option(4, "cdcl", "How many static independent sets to keep")
    static_order: str = _option(
        "expected", "cdcl", "How static sets pick rows", "expected", "ratio"
    )
    adaptive: bool = _option(True, "cdcl", "Rest a bound that has stopped pruning")
    cuts: bool = _option(True, "cdcl", "Gomory mixed-integer cuts")
    restarts: bool = _option(True, "cdcl", "Restart from time to time")
    restart_on_cover: bool = _option(True, "cdcl", "Restart after each better cover")
    vivify: bool = _option(True, "cdcl", "Shorten the best learned clauses")
    groups: bool = _option(True, "cdcl, sat", "Find at-most-one groups")
    mixed_groups: bool = _option(True, "cdcl", "Let the cores start from groups of unequal costs")

    search: str = _option(
        "core",
        "cdcl, sat",
        "Relax cores in batches or at once; sat may search linearly",
        "core",
        "eager",
        "linear",
    )
    stratify: bool = _option(True, "cdcl, sat", "Take the dearest columns first")
    eliminate: bool = _option(True, "auto", "Solve blocks that are nearly trees by elimination")
    opening: bool = _option(True, "auto", "Try the quick engines briefly before the race")
    mip: bool = _option(True, "auto", "Let HiGHS's MIP solver propose covers")

    cost: str = _option("terms", "pla", "What to minimize after the terms", "terms", "literals")
    lenient: bool = _option(
        False, "readers", "Take the likeliest reading of a doubtful file, and warn"
    )
    totals: str = _option(
        "auto", "CSV", "Whether a row or column of sums counts", "auto", "drop", "keep"
    )
    unlisted: str = _option(
        "auto", "truth tables", "The outputs of an input with no row", "auto", "zero", "free"
    )
    loops: str = _option(
        "auto", "graphs", "Whether an edge from a node to itself counts", "auto", "drop", "keep"
    )
    header: str = _option(
        "auto", "edge lists", "Whether the first line is a header", "auto", "yes", "no"
    )
    any: str = _option(
        "auto", "KISS2", "What the word any is in a row", "auto", "state", "wildcard"
    )
    zeros: str = _option(
        "auto", "CSV", "What a 0 cell means, and with it a 2", "auto", "empty", "entries"
    )
    transpose: bool = _option(False, "CSV", "The file has a line for each column, such as a test")
    fractions: bool = _option(
        True, "LP, MPS, WCNF, OR-Library", "Read a rounded number as the one that was meant"
    )
    labels: str = _option(
        "auto",
        "DOT",
        "Whether a label is one letter or a list of letters",
        "auto",
        "whole",
        "split",
    )
    dashes: str = _option(
        "auto", "DOT", "What a - or X among 0s and 1s means", "auto", "free", "symbols"
    )
    moore: bool = _option(False, "machines", "Read the outputs as those of states, as --moore does")
    missing: str = _option(
        "auto", "DFAs", "What a missing edge does; auto rejects", "auto", "reject", "free"
    )
    rows: str = _option(
        "agree", "KISS2, DOT", "Whether rows must agree, or each is a choice", "agree", "choices"
    )

    @property
    def shares_work(self) -> bool:
        return self.threads > 1 or self.spread is not None

    def alone(self) -> "Options":
        """For a search inside a racer, which has one thread, and must leave the checkpoint be."""
        return replace(self, threads=1, spread=None) if self.shares_work else self


@cache
def option_table() -> dict[str, Field[Any]]:
    return {option.name: option for option in fields(Options) if option.metadata}


@cache
def options_read_by(reader: str) -> list[str]:
    """The reader is an engine, a step such as "listed rules", or a format."""
    table = option_table()
    return [name for name in table if reader in table[name].metadata["readers"].split(", ")]


def parse_options(
    given: Mapping[str, object], seed: int = 0, threads: int = 1, seconds: float | None = None
) -> Options:
    """Options from Python values or their spelling on the command line.

    >>> parse_options({"limit-bound": "off"}).limit_bound
    False
    """
    table = option_table()
    values: dict[str, Any] = {}
    for spelling, value in given.items():
        name = str(spelling).replace("-", "_").lower()
        if name not in table:
            raise InputError(f"there is no option {spelling!r}; the options are {', '.join(table)}")
        values[name] = _parse_value(table[name], str(value).lower())
    if not isinstance(threads, int) or threads < 1:
        raise InputError(f"threads must be a whole number from 1, not {threads!r}")
    if not isinstance(seed, int):
        raise InputError(f"the seed must be a whole number, not {seed!r}")
    return _options_of(seed % 2**31, threads, seconds, tuple(values.items()))


@lru_cache(maxsize=8)
def _options_of(
    seed: int, threads: int, seconds: float | None, values: tuple[tuple[str, Any], ...]
) -> Options:
    """Making them is a tenth of a tiny job, and a loop over many jobs asks for the same ones."""
    return Options(seed, threads, seconds=seconds, named=tuple(dict(values)), **dict(values))


def _parse_value(option: Field[Any], text: str) -> object:
    if isinstance(option.default, bool):
        if text in _SWITCH:
            return _SWITCH[text]
        expected = "on or off"
    elif isinstance(option.default, int):
        if text.isdecimal() and len(text) < 16 and int(text) > 0:
            return int(text)
        expected = "a whole number from 1"
    else:
        if text in option.metadata["choices"]:
            return text
        expected = " or ".join(option.metadata["choices"])
    raise InputError(f"option {option.name} takes {expected}, not {text!r}")
