"""State minimization through the covering table of the prime compatibles, with any engine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.axis import Label
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.engines.implicit_pipeline import search_implicit
from implicit_cover.engines.labels import search as labels
from implicit_cover.engines.labels.formula import Bits, Service
from implicit_cover.fsm.behaviour import Behaviour
from implicit_cover.fsm.compatibles import Compatibles
from implicit_cover.fsm.machine import UNSPECIFIED, Machine


def search_table_of(
    machine: Machine, engine: str, options: Options, search: Search[list[tuple[int, ...]]]
) -> None:
    """Close the search for a smallest closed cover. Call it inside a worker."""
    search.note(phase="prime compatibles")
    compatibles = Compatibles(machine)
    table = compatibles.table
    search.note(rows=table.row_count, columns=table.column_count)

    def lift(cover: list[Label]) -> list[tuple[int, ...]]:
        return [tuple(bits(label)) for label in cover]

    with search.part(lift) as part:
        if engine == "labels":
            part.note(core_rows=table.row_count, core_columns=table.column_count)
            encoding = _DirectEncoding(compatibles.behaviour)
            labels.search_core(compatibles.table_of_all, options, part, encoding)
        else:
            search_implicit(table, engine, options, part)


@dataclass(frozen=True)
class _DirectEncoding:
    """Bit s of a label says that it holds state s. Being prime is not asked for, nor needed."""

    behaviour: Behaviour

    def admit(self, solver: Solver, holds: Bits) -> None:
        solver.add(holds)
        for state, foes in enumerate(self.behaviour.incompatible):
            for foe in bits(foes >> state << state):
                solver.add([-holds[state], -holds[foe]])

    def demands(self, solver: Solver, holds: Bits) -> Iterator[Service]:
        def holds_image(successors: Sequence[int], other: Bits) -> int:
            literal = solver.new_variable()
            for state, target in enumerate(successors):
                if target != UNSPECIFIED:
                    solver.add([-literal, -holds[state], other[target]])
            return literal

        return (partial(holds_image, successors) for successors in self.behaviour.successors)
