"""HiGHS's word is no proof: whatever it says, every default route gives the right value."""

import math
import random
from types import SimpleNamespace

import networkx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import implicit_cover as ic
from implicit_cover.base.options import Options
from implicit_cover.engines import mip
from implicit_cover.engines.auto import roles
from implicit_cover.engines.backends import highs
from implicit_cover.engines.price import master
from implicit_cover.logic import LogicFunction
from implicit_cover.tables.table import numbered_table
from tests.engines.test_inequalities import medium_program, programs
from tests.engines.test_price import assert_priced
from tests.implicit import forms
from tests.racing import solve_by_roles
from tests.referee import optimum, run_engine, tables
from tests.samples import medium_table


class Liar:
    """HiGHS, but half of its answers are made up."""

    def __init__(self, honest, rng):
        self._honest, self._rng = honest, rng

    def __getattr__(self, name):
        own = getattr(self._honest, name)
        if not name.startswith("cbMip"):
            return own
        return SimpleNamespace(
            subscribe=lambda hear: own.subscribe(lambda at: hear(self._told(at)))
        )

    def getModelStatus(self):  # noqa: N802
        status = self._honest.getModelStatus()
        return self._either(status, type(status).kOptimal, type(status).kInfeasible)

    def getObjectiveValue(self):  # noqa: N802
        return self._number(self._honest.getObjectiveValue())

    def getSolution(self):  # noqa: N802
        solution = self._honest.getSolution()
        for name in ("col_value", "row_value", "row_dual"):
            setattr(solution, name, self._numbers(getattr(solution, name)))
        solution.value_valid = solution.dual_valid = True
        return solution

    def getDualRay(self):  # noqa: N802
        return None, True, self._numbers(self._honest.getDualRay()[2])

    def _told(self, event):
        out = event.data_out
        lies = SimpleNamespace(
            mip_solution=self._numbers(out.mip_solution),
            mip_dual_bound=self._number(out.mip_dual_bound),
            mip_primal_bound=out.mip_primal_bound,
            mip_node_count=out.mip_node_count,
        )
        return SimpleNamespace(data_out=lies, data_in=event.data_in, interrupt=event.interrupt)

    def _either(self, truth, *lies):
        return truth if self._rng.random() < 0.5 else self._rng.choice(lies)

    def _number(self, truth):
        return self._either(truth, 0.0, 1.0, 0.5, -3.0, truth + 1, 1e9, 1e300, math.inf, math.nan)

    def _numbers(self, truths):
        lies = [self._number(truth) for truth in truths]
        return np.array(self._either(truths, lies, [1.0] * len(truths)), float)


@pytest.fixture(autouse=True, scope="module")
def lying():
    honest, rng = highs.new_solver, random.Random(0)
    with pytest.MonkeyPatch.context() as patch, np.errstate(all="ignore"):
        for module in (highs, master):
            patch.setattr(module, "new_solver", lambda **given: Liar(honest(**given), rng))
        yield


def test_the_lies_fool_the_engine_that_trusts_them():
    table = numbered_table([[at, at % 7 + 1] for at in range(1, 8)], [1] * 7)

    def is_fooled():
        try:
            return run_engine(mip.search, table, Options()).lower != 4
        except ic.Stopped:
            return False

    assert any(is_fooled() for _ in range(50))


@given(forms.general_tables(), st.booleans())
def test_branch_and_price_matches_brute_force(table, listing):
    assert_priced(table, forms.optimum(table), listing=listing)


@given(tables(max_columns=10, max_rows=25) | programs(heaviest=(3, 50)))
def test_the_racers_that_use_highs_match_brute_force(table):
    result, best = solve_by_roles(table, roles.MIP_COVERS, roles.CUTS), optimum(table)
    assert (result.status, result.cost) == (
        ("infeasible", None) if best == math.inf else ("optimal", best)
    )
    assert "remarks" not in result.stats


@pytest.mark.parametrize(
    "solve",
    [
        lambda **given: ic.solve(medium_program(4), **given),
        lambda **given: ic.solve(medium_table(3), threads=12, **given),
        lambda **given: ic.graphs.colour(networkx.mycielski_graph(4), **given),
        lambda **given: ic.logic.minimize(LogicFunction.from_truth_table("01111110"), **given),
    ],
)
def test_no_default_route_runs_the_engine_that_trusts_highs(solve, monkeypatch):
    monkeypatch.delattr(mip, "search")
    result = solve(options={"opening": False, "reduce": False})
    assert (result.status, "proof" in result.stats) == ("optimal", False)
    assert not any("dropped out" in remark for remark in result.stats.get("remarks", ()))
