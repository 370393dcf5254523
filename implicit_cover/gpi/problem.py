"""What a user asks of a selection: costs, and GPIs to force or forbid."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any, Unpack

from implicit_cover._native.cubes import Diagrams
from implicit_cover.base.budget import Budget, Settings, configure
from implicit_cover.base.costs import Cost, scale_costs, unscale
from implicit_cover.base.errors import InputError, Stopped, require_kind
from implicit_cover.base.family import Family
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.fsm.machine import Machine
from implicit_cover.gpi.chart import Layout, chart_of
from implicit_cover.gpi.implicant import GPI
from implicit_cover.logic.chart import Chart
from implicit_cover.logic.core import CubeTable, table_of
from implicit_cover.logic.families import family_of
from implicit_cover.runtime.families import family_within, members_within

Costs = Mapping[GPI, Cost] | Callable[[GPI], Cost]
Choice = Iterable[GPI] | Callable[[GPI], bool]


def gpis(machine: Machine, **settings: Unpack[Settings]) -> Family[GPI]:
    """All GPIs of a machine: `count` is exact, and iterating lists them one at a time.

    >>> toggle = Machine.from_rows([("1", "a", "b", "0"), ("1", "b", "a", "1")])
    >>> [str(gpi) for gpi in gpis(toggle) if gpi.next_states]
    ['- {b} {a} 1', '- {a} {b} 0']
    """
    layout = Layout(require_kind(machine, Machine))
    return family_within(partial(_all_gpis, layout), configure(settings)[1])


def _all_gpis(layout: Layout) -> Family[GPI]:
    diagrams = Diagrams(layout.order)
    return family_of(diagrams, chart_of(layout, diagrams).primes).mapped(layout.gpi_of)


@dataclass(frozen=True)
class Problem:
    """GPIs are cubes here, and costs are whole numbers of `1 / scale`."""

    layout: Layout
    costs: Mapping[str, int]
    scale: int
    """Also the cost of a GPI that `costs` does not name."""
    forced: tuple[str, ...]
    forbidden: frozenset[str]
    encodeable: bool = False
    bits: int | None = None
    """The length of the codes, if they are to have one."""

    def cost_of(self, cubes: Iterable[str]) -> int:
        return sum(self.costs.get(cube, self.scale) for cube in cubes)

    def with_forced(self, cubes: Sequence[str]) -> list[str]:
        return [*self.forced, *cubes]

    def value(self, cost: int) -> int | Decimal:
        return unscale(cost, self.scale)

    def posed(
        self, diagrams: Diagrams, options: Options, search: Search[Any]
    ) -> tuple[Chart, CubeTable | None]:
        """The chart and its `table`. Closes the search if there is no table."""
        search.note(phase="primes")
        chart = chart_of(self.layout, diagrams)
        search.note(rows=diagrams.count(chart.rows), columns=diagrams.count(chart.primes))
        search.note(phase="reduce")
        if (table := self.table(chart, options)) is None:
            search.close()
        return chart, table

    def table(self, chart: Chart, options: Options) -> CubeTable | None:
        """What is left to choose and to cover beside the forced GPIs. None if there is no way."""
        diagrams = chart.diagrams
        named = diagrams.family([*self.costs, *self.forced, *self.forbidden])
        for cube in diagrams.cubes(diagrams.subtract(named, chart.primes)):
            raise InputError(f"{self.layout.gpi_of(cube)} is no GPI of the machine")
        rows = diagrams.outside(chart.rows, diagrams.family(self.forced))
        fixed = diagrams.family([*self.forced, *self.forbidden])
        if self.forbidden and diagrams.outside(rows, diagrams.subtract(chart.primes, fixed)):
            return None
        by_cost = defaultdict(list)
        for cube, cost in self.costs.items():
            by_cost[cost].append(cube)
        layers = {cost: diagrams.family(cubes) for cost, cubes in by_cost.items()}
        unnamed = diagrams.subtract(chart.primes, named)
        layers[self.scale] = diagrams.unite(layers.get(self.scale, 0), unnamed)
        layers = {cost: diagrams.subtract(layer, fixed) for cost, layer in layers.items()}
        return table_of(replace(chart, rows=rows), layers, options)


def pose(
    machine: Machine, costs: Costs | None, force: Choice, forbid: Choice, budget: Budget
) -> Problem:
    """Raises `Stopped` at a limit, or a signal. The user's functions run in this process."""
    layout = Layout(require_kind(machine, Machine))

    def everything() -> Iterator[GPI]:
        return members_within(partial(_all_gpis, layout), budget)

    try:
        return _posed(
            layout,
            {gpi: costs(gpi) for gpi in everything()} if callable(costs) else costs or {},
            filter(force, everything()) if callable(force) else force,
            filter(forbid, everything()) if callable(forbid) else forbid,
        )
    except KeyboardInterrupt:
        raise Stopped("SIGINT") from None


def _posed(
    layout: Layout, costs: Mapping[GPI, Cost], force: Iterable[GPI], forbid: Iterable[GPI]
) -> Problem:
    if not isinstance(costs, Mapping):
        raise InputError("costs must be a dict from GPI to cost, or a function")
    scaled, scale = scale_costs(list(costs.values()))
    if min(scaled, default=0) < 0:
        raise InputError("the cost of a GPI cannot be negative")
    by_cube = dict(zip(map(layout.cube_of, costs), scaled, strict=True))
    forced = dict.fromkeys(map(layout.cube_of, force))
    forbidden = frozenset(map(layout.cube_of, forbid))
    for cube in forbidden.intersection(forced):
        raise InputError(f"{layout.gpi_of(cube)} is both forced and forbidden")
    return Problem(layout, by_cube, scale, tuple(forced), forbidden)
