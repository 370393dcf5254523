"""A table whose covers may take a set many times, and whose rows count."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from implicit_cover.base.errors import InputError
from implicit_cover.base.search import Search
from implicit_cover.implicit.sets.conditions import Rules, either, obeys, shrinks
from implicit_cover.implicit.sets.layout import Held, Layout
from implicit_cover.implicit.sets.tables import CoverTable, StatedTable, count_sets
from implicit_cover.implicit.table import ImplicitTable

_MOST_LISTED = 1_000_000

Taken = tuple[Held, int]
"""A set, and how often it is taken."""


class Terms(NamedTuple):
    """What a cover must keep to. Elements go by their places."""

    demands: Mapping[int, int]
    exact: bool
    element_costs: Mapping[int, int]
    limits: Sequence[tuple[Rules, int]]

    @property
    def features(self) -> list[str]:
        """What no plain table can say."""
        has_demands = any(demand != 1 for demand in self.demands.values())
        names = "demands", "exact rows", "element costs", "limits"
        return [name for name, own in zip(names, (has_demands, *self[1:]), strict=True) if own]


class Repeated(Sequence[Any]):
    """Like a list in which each set stands as often as it is taken, but of any length."""

    def __init__(self, taken: Sequence[tuple[Any, int]]) -> None:
        self._taken, self._ends = taken, list(accumulate(times for _, times in taken))

    @staticmethod
    def of(taken: Sequence[tuple[Any, int]]) -> Sequence[Any]:
        if len(repeated := Repeated(taken)) > _MOST_LISTED:
            return repeated
        return [own for counted, times in taken for own in [counted] * times]

    @staticmethod
    def runs(sets: Sequence[Any]) -> Sequence[tuple[Any, int]]:
        """The way back from `of`."""
        if isinstance(sets, Repeated):
            return sets._taken
        return [(counted, len(list(run))) for counted, run in groupby(sets)]

    def __len__(self) -> int:
        return self._ends[-1] if self._ends else 0

    def __getitem__(self, index: Any) -> Any:
        if isinstance(at := range(len(self))[index], range):
            return [self[each] for each in at]
        return self._taken[bisect_right(self._ends, at)][0]

    def __repr__(self) -> str:
        return " + ".join(f"[{counted}] * {times}" for counted, times in self._taken)


class DemandTable(StatedTable):
    """It has no BDDs of its own, so whatever reads 1s and 0s refuses it, and drops no term."""

    def __init__(self, plain: CoverTable, terms: Terms) -> None:
        super().__init__(plain.layout, plain.rules)
        self.plain, self.terms, self.scale = plain, terms, plain.scale
        self.row_name, self.row_count, self.least_cost = plain.row_name, len(terms.demands), 0
        self.features = " and ".join(terms.features or ["demands"])
        self.shrinks = (
            not terms.limits
            and min(terms.element_costs.values(), default=0) >= 0
            and all(shrinks(plain.rules + family) for _, family in plain.classes)
        )
        """Any set of a cover may lose elements, at no cost."""

    @cached_property
    def column_count(self) -> int:
        families = tuple(family for _, family in self.plain.classes)
        return count_sets(self.layout, self.rules + either(*families))

    def after(self, taken: Sequence[Taken]) -> "DemandTable":
        """What is left to do."""
        demands = {
            place: max(demand - sum(held.get(place, 0) * times for held, times in taken), 0)
            for place, demand in self.terms.demands.items()
        }
        limits = [
            (family, most - sum(times for held, times in taken if obeys(held, family)))
            for family, most in self.terms.limits
        ]
        return DemandTable(self.plain, self.terms._replace(demands=demands, limits=limits))

    def needed(self) -> CoverTable:
        """The plain table, without the sets that exceed a demand, where no optimum needs them."""
        plain, copies = self.plain, list(self.layout.copies)
        if self.shrinks or self.terms.exact:
            for place, demand in self.terms.demands.items():
                copies[place] = min(copies[place], demand)
        layout = Layout(self.layout.elements, copies)
        return CoverTable(layout, plain.rules, plain.classes, plain.scale, plain.places)

    def trimmed(self, cover: Sequence[Taken]) -> list[Taken]:
        """The sets without the copies beyond the demands."""
        sets = [(Counter(held), times) for held, times in cover]
        for place, demand in self.terms.demands.items():
            left, before, sets = demand, sets, []
            for held, times in before:
                if not (copies := held[place]):
                    sets.append((held, times))
                    continue
                full, rest = divmod(min(left, copies * times), copies)
                left -= full * copies + rest
                shares = (copies, full), (rest, rest > 0), (0, times - full - (rest > 0))
                sets += [(held - Counter({place: copies - at}), int(n)) for at, n in shares if n]
        merged = Counter[tuple[tuple[int, int], ...]]()
        for held, times in sets:
            merged[tuple(sorted(held.items()))] += times
        return [(dict(held), times) for held, times in merged.items()]

    def _built(self, node_budget: int, search: Search[Any]) -> ImplicitTable:
        raise InputError(f"this takes no table with {self.features}; only solve and draw do")

    def __reduce__(self) -> tuple[Any, ...]:
        return DemandTable, (self.plain, self.terms)
