from array import array

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from implicit_cover._native import covering
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines import mip
from implicit_cover.engines.backends.inequalities import Inequalities
from implicit_cover.engines.cdcl.gomory import gomory_cut
from implicit_cover.engines.cdcl.relaxation import Relaxation
from implicit_cover.tables.table import numbered_table
from tests.referee import all_covers, run_engine, tables
from tests.samples import medium_table

TRIANGLE = numbered_table([[1, 2], [2, 3], [1, 3]], [1, 1, 1])


@given(tables(), st.randoms(use_true_random=True))
def test_a_cut_holds_for_every_cover_whatever_the_lp_suggests(table, rng):
    system = Inequalities.of_table(table)
    covers = [np.frombuffer(cover, np.uint8) for cover in all_covers(table)]
    for noise in (0, 1e-9, 1e-3, 1):
        multipliers = [rng.randint(-4, 4) / 6 + noise * rng.random() for _ in range(len(system))]
        values = np.array([rng.random() for _ in table.costs])
        if cut := gomory_cut(system, np.array(multipliers), values):
            assert all(cut[0] @ cover >= cut[1] for cover in covers)


def relaxation_of(table, options):
    return Relaxation(table, covering.Learner(table, options), options, Search())


def test_cuts_close_the_gap_of_a_triangle():
    for cuts, bound in ((False, 1.5), (True, 2)):
        relaxation = relaxation_of(TRIANGLE, Options(cuts=cuts))
        assert abs(relaxation.solve(array("i"), b"", at_root=True).values.sum() - bound) < 1e-6


def test_cuts_made_deep_in_the_tree_hold_for_the_known_optimum():
    checked = 0
    for seed in range(12):
        table = medium_table(seed)
        best = run_engine(mip.search, table, Options()).best
        if best is None:
            continue
        bound = relaxation_of(table, Options())
        # The node disagrees with the optimum, so a cut without its dependencies would break it.
        bound.solve(array("i", range(3)), bytes(1 - chosen for chosen in best[:3]), at_root=False)
        system = bound.system
        terms = system.coefficients * np.frombuffer(best, np.uint8)[system.columns]
        assert (np.bincount(system.rows, terms, len(system)) >= system.bounds).all()
        checked += len(system) - table.row_count
    assert checked > 10
