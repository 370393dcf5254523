"""The SAT formula of the `labels` engine: some labels, each a column, that satisfy some rows."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import Protocol

from implicit_cover.bdd.axis import Label
from implicit_cover.bdd.backend import Set
from implicit_cover.bdd.circuits import Circuits
from implicit_cover.engines.backends.cadical import Solver
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.tables.linear import clauses_of
from implicit_cover.tables.table import Inequality

Bits = Sequence[int]
"""The SAT variables of one label, in the order of the table's column variables."""

Service = Callable[[Bits], int]
"""Gives a literal that is true only if the column with these bits has a 1 in a certain row."""


class Encoding(Protocol):
    """An application's own clauses for its table, which propagate better than a BDD's."""

    def admit(self, solver: Solver, bits: Bits, /) -> None:
        """Add clauses that make the bits the label of a column."""

    def demands(self, solver: Solver, bits: Bits, /) -> Iterable[Service]:
        """The rows whose one 0 lies in that column."""


@dataclass(frozen=True)
class _Slot:
    """A place for one label."""

    bits: list[int]
    tiers: list[int]
    """For each cost from the least up, whether the slot is in use and pays at least that."""


@dataclass(frozen=True)
class _Need:
    """One of `unless` is true, or some slot serves."""

    unless: list[int]
    service: Service
    servers: list[int] = field(default_factory=list)


class Formula:
    """Grows by slots and by rows. What holds only for the present slots has the literal `guard`."""

    def __init__(self, table: ImplicitTable, solver: Solver, encoding: Encoding | None) -> None:
        self._table, self._solver, self._encoding = table, solver, encoding
        self._slots: list[_Slot] = []
        self._last_free: _Slot | None = None
        self._needs: list[_Need] = []
        self._layers: list[tuple[Set, Set]] = []
        self._chosen: dict[Label, int] = {}
        self.guard = solver.new_variable()
        self._true = solver.new_variable()
        solver.add([self._true])
        self._holds = Circuits(solver, table.column_axis.names, self._true).holds
        self._costs = list(table.cost_classes)
        self._priced = len(self._costs) > 1

    def __len__(self) -> int:
        return len(self._slots)

    def grow(self, size: int, pins: Sequence[Set] = ()) -> None:
        """Add slots up to `size`. Each of the first must hold one of the columns of its pin."""
        solver = self._solver
        solver.add([-self.guard])
        self.guard = solver.new_variable()
        old_needs = self._needs.copy()
        added = [self._new_slot() for _ in range(size - len(self._slots))]
        self._slots += added
        for slot, pin in zip(added, pins, strict=False):
            solver.add([slot.tiers[0]])
            solver.add([self._holds(pin, slot.bits)])
        for slot in added[len(pins) :]:
            if self._last_free:
                self._order(self._last_free, slot)
            self._last_free = slot
        for need in old_needs:
            self._serve(need)
        for slot in added:
            for label in self._chosen:
                self._watch(label, slot)
            for layer in self._layers:
                self._demand_layer(*layer, slot)
            for service in self._encoding.demands(solver, slot.bits) if self._encoding else ():
                self._require([-slot.tiers[0]], service)

    def add_row(self, ones: Set, zeros: Iterable[Label]) -> None:
        """One row, by the columns of its 1s and of its 0s."""
        unless = []
        for label in zeros:
            if label not in self._chosen:
                self._chosen[label] = self._solver.new_variable()
                for slot in self._slots:
                    self._watch(label, slot)
            unless.append(-self._chosen[label])
        self._require(unless, partial(self._holds, ones))

    def add_layer(self, layer: Set) -> None:
        """Many rows with one 0 each: `layer` relates a column to the key of at most one."""
        self._layers.append((layer, ~self._table.row_axis.exists(layer)))
        for slot in self._slots:
            self._demand_layer(*self._layers[-1], slot)

    def limit_cost(self, most: int) -> None:
        if self._priced:
            rises = [later - earlier for earlier, later in pairwise([0, *self._costs])]
            pairs = (pair for slot in self._slots for pair in zip(rises, slot.tiers, strict=True))
            weights, unpaid = zip(*((rise, -tier) for rise, tier in pairs if rise), strict=True)
            inequality = Inequality(weights, unpaid, sum(weights) - most)
            for clause in clauses_of(inequality, self._solver.new_variable):
                self._solver.add(clause)

    def labels(self) -> set[Label]:
        """The labels in the slots that the solver's model uses."""
        model = self._solver.model(self._solver.variables)
        return {
            sum(model[bit - 1] << index for index, bit in enumerate(slot.bits))
            for slot in self._slots
            if model[slot.tiers[0] - 1]
        }

    def _new_slot(self) -> _Slot:
        solver, table = self._solver, self._table
        bits = [solver.new_variable() for _ in table.column_axis.names]
        if self._encoding:
            self._encoding.admit(solver, bits)
        else:
            solver.add([self._holds(table.columns, bits)])
        if not self._priced:  # a spare slot just repeats a label
            return _Slot(bits, [self._true])
        tiers = [solver.new_variable() for _ in self._costs]
        for cost, (lower, higher) in zip(self._costs[1:], pairwise(tiers), strict=True):
            solver.add([-higher, lower])
            solver.add([-tiers[0], higher, self._holds(table.costing_less(cost), bits)])
        return _Slot(bits, tiers)

    def _order(self, first: _Slot, second: _Slot) -> None:
        """Free slots can trade places, so sort them: by falling cost, then by label."""
        self._solver.add_order(*(at.tiers * self._priced + at.bits for at in (first, second)))

    def _require(self, unless: list[int], service: Service) -> None:
        self._needs.append(_Need(unless, service))
        self._serve(self._needs[-1])

    def _serve(self, need: _Need) -> None:
        for slot in self._slots[len(need.servers) :]:
            server = need.service(slot.bits)
            if self._priced:
                server, serves = self._solver.new_variable(), server
                self._solver.add([-server, serves])
                self._solver.add([-server, slot.tiers[0]])
            need.servers.append(server)
        self._solver.add([-self.guard, *need.unless, *need.servers])

    def _watch(self, label: Label, slot: _Slot) -> None:
        differs = [-bit if label >> index & 1 else bit for index, bit in enumerate(slot.bits)]
        self._solver.add([-slot.tiers[0], *differs, self._chosen[label]])

    def _demand_layer(self, layer: Set, spared: Set, slot: _Slot) -> None:
        key = {name: self._solver.new_variable() for name in self._table.one_entries.key_names}
        has_row = self._holds(layer, slot.bits, key)
        self._solver.add([-slot.tiers[0], self._holds(spared, slot.bits), has_row])
        self._require([-has_row], partial(self._holds, self._table.ones, key=key))
