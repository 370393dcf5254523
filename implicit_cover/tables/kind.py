"""What listed tables offer to the functions that take any problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from implicit_cover.base.kind import Evidence, Format, Kind

if TYPE_CHECKING:
    from implicit_cover.base.budget import Budget
    from implicit_cover.base.options import Options
    from implicit_cover.base.result import Result
    from implicit_cover.drawing.picture import Picture
    from implicit_cover.files.text import Source
    from implicit_cover.tables.reduction import Reduction
    from implicit_cover.tables.table import Table

_HERE = "implicit_cover.tables.formats"
_WCNF = rb"p\s+wcnf\b|(h|[\d.]+)([ \t]+-?\d+)*[ \t]+0\b"
_OPB = rb"\*\s*#variable=|(min|max|soft)\s*:|[^\n=]{0,999}=[ \t]*[-+]?[ \t]*\d+[ \t]*;"

FORMATS = (
    Format("cnf", f"{_HERE}.cnf", (".cnf", ".dimacs"), rb"p\s+cnf\b"),
    Format("wcnf", f"{_HERE}.wcnf", (".wcnf",), _WCNF),
    Format("pace", f"{_HERE}.pace", (".hgr", ".gr"), rb"p\s+[hd]s\b"),
    Format("mps", f"{_HERE}.mps", (".mps",), rb"ENDATA\s*$", Evidence.HINT),
    Format("lp", f"{_HERE}.lp", (".lp",), rb"End\s*$", Evidence.HINT),
    Format("opb", f"{_HERE}.opb", (".opb", ".wbo", ".pb"), _OPB, Evidence.HINT),
    Format("scp", f"{_HERE}.scp", (".scp",), rb"\d", Evidence.HINT),
    Format("rail", f"{_HERE}.rail", (".rail",), rb"\d", Evidence.HINT),
    Format(
        "csv", f"{_HERE}.csv", (".csv", ".tsv"), rb"[^\n,;|\t]{0,999}[,;|\t]", Evidence.PUNCTUATION
    ),
)


def _draw(table: Table, result: Result | None) -> Picture:
    from implicit_cover.tables.pictures import draw_table

    selected = result.selected if result else None
    return draw_table(table, None if selected is None else table.columns_in(selected))


def _check(table: Table, answer: Source, *, objective: str, **_: object) -> object:
    from implicit_cover.tables.verdict import cost_of_answer

    return cost_of_answer(table, answer, objective)


def _reduce(table: Table, options: Options, budget: Budget) -> Reduction:
    from implicit_cover.tables.reduced_table import ListedReduction

    return ListedReduction(table, options, budget)


TABLES = Kind(("implicit_cover.tables",), _draw, FORMATS, _check, _reduce, command="solve")
