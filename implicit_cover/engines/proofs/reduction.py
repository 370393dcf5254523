"""The steps of a proof that lead from the file to the core."""

from array import array
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from implicit_cover.tables.core import Core
from implicit_cover.tables.proof_target import ProofTarget
from implicit_cover.tables.table import Cover, Table

_RIVALS = {"alpha dominance": True, "beta dominance": True, "mutual dominance": False}
"""The value that the other column takes when a cover gives up the dominated one."""


class Start(NamedTuple):
    """`Proof::Start` in proof.hpp explains it."""

    names: Sequence[str]
    prefix: str
    settled_values: str
    settled_costs: int
    constraints: "array[int]"


class Steps:
    """They come from the table with its negative costs flipped, and name the file's literals."""

    def __init__(self, given: Table, target: ProofTarget) -> None:
        self._given, self._target = given, target
        self._lines: list[str] = []

    def text(self) -> str:
        return "".join(self._lines)

    def to_core(self, table: Table, core: Core | None) -> Start:
        """Without a core, the search takes the table as it is."""
        settled = self._reduce(table, core) if core else {}
        columns = core.columns if core else range(table.column_count)
        ids = array("i")
        for row in (core.table if core else table).rows():
            ids.append(self._clause(_with_sign(columns[abs(at) - 1], at > 0) for at in row))
        # Our reader cuts each weight down to the bound.
        cut = " s" if self._given.proof_target else ""
        ids.extend(self._add(f"pol {number}{cut}") for number in self._target.inequalities)
        # Added to the objective, this leaves that of the core.
        terms = [
            f"{unit if at > 0 else self._name(-at)} {cost} *"
            for at, unit in settled.items()
            if (cost := table.costs[abs(at) - 1])
        ]
        total = " ".join([*terms[:1], *(f"{term} +" for term in terms[1:])])
        paid = self._add(f"pol {total}" if terms else "rup >= 0")
        prefix = "count"
        while any(name.startswith(prefix) for name in self._target.names):
            prefix += "_"
        names = [self._name(sign * (column + 1)) for column in columns for sign in (1, -1)]
        values = "".join(f" {self._name(at)}" for at in settled)
        return Start(names, prefix, values, paid, ids)

    def _reduce(self, table: Table, core: Core) -> dict[int, int]:
        """The id of each settled literal. Dropped rows stay in the proof, and do no harm."""
        settled, shortened = dict[int, int](), dict[int, list[int]]()
        for step in core.removals:
            if step.column is None:
                continue
            if step.row is not None:
                row = shortened.get(step.row, table.row(step.row))
                shortened[step.row] = [at for at in row if abs(at) != step.column + 1]
                self._clause(shortened[step.row])
                continue
            literal = _with_sign(step.column, step.chosen)
            if step.rule in _RIVALS or step.rule == "unnecessary":
                changed = [literal]
                if step.witness is not None:
                    changed.append(_with_sign(step.witness, _RIVALS[step.rule]))
                names = map(self._name, changed)
                witness = " ".join(f"{at.lstrip('~')} -> {int(at[0] != '~')}" for at in names)
                settled[literal] = self._add(f"red 1 {self._name(literal)} >= 1 : {witness}")
            else:
                settled[literal] = self._clause([literal])
        return settled

    def _name(self, literal: int) -> str:
        column = abs(literal) - 1
        return "~" * ((literal < 0) != (self._given.costs[column] < 0)) + self._target.names[column]

    def _clause(self, literals: Iterable[int]) -> int:
        return self._add(f"rup {''.join(f'1 {self._name(at)} ' for at in literals)}>= 1")

    def _add(self, step: str) -> int:
        self._lines.append(f"{step} ;\n")
        return self._target.constraints + len(self._lines)


def within(core: Core, cover: Cover) -> Cover:
    """A cover of the core, from one of the table, by the same swaps as in the proof."""
    values = bytearray(cover)
    for step in core.removals:
        if step.rule in _RIVALS and values[step.column or 0]:
            values[step.column or 0], values[step.witness or 0] = False, _RIVALS[step.rule]
    return bytes(map(values.__getitem__, core.columns))


def _with_sign(column: int, is_chosen: bool) -> int:
    return column + 1 if is_chosen else -column - 1
