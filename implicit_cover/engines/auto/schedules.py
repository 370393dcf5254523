"""`auto`'s schedules for listed tables. `taking` gives a role its share, delay and patience.

No engine wins everywhere, but the table and the gap after the opening tell much. Long rows of 1s
mean a set cover, where fast plain search wins, or cuts if the gap is narrow. Elsewhere either cores
or the LP tend to win. Any of them may win on soft rows.
"""

import math

from implicit_cover.engines.auto import roles
from implicit_cover.engines.auto.features import Case
from implicit_cover.engines.scheduler import Schedule

_FORK = 0.02
"""An opening gets about as much work as it takes to fork the racers."""
_FIRST_BOUND = 1.5e-6
"""Work for each entry. It is enough for the first Lagrangian bound, or the first cores."""

OPENING = [
    roles.ANY_BRANCH.trying(math.inf, "is_tiny"),
    roles.ELIMINATE.trying(),
    roles.NETWORK.trying(_FORK, setup=_FIRST_BOUND),
    roles.WARM_UP.trying(),
    roles.CORES.trying(_FORK, "is_formula", setup=_FIRST_BOUND),
    roles.ANY_BRANCH.trying(_FORK, "is_formula"),
    roles.ANY_BRANCH.trying(_FORK, "is_set_cover", setup=_FIRST_BOUND),
    roles.CORES.trying(_FORK, "is_set_cover", "has_short_rows", setup=_FIRST_BOUND),
]

_ELIMINATE = roles.ELIMINATE_AT_LENGTH.taking(16, 0.1)
"""It gives up at once, or else is sure to end. So it gets as much as the others together."""

RACES: dict[tuple[str, ...], Schedule[Case]] = {
    ("is_small_graph",): [
        _ELIMINATE,
        roles.COLOURING.taking(4),
        roles.LOCAL_SEARCH.taking(0.5, 0.05, 0.1),
        roles.CORES.taking(1, 0.05, 0.3),
        roles.ASYMMETRIC_CORES.taking(2, 0.3, 1),
        roles.CUTS.taking(0.5, 0.5, 0.3),
    ],
    ("is_soft",): [
        _ELIMINATE,
        roles.NETWORK.taking(4),
        roles.CORES.taking(2, 0, 0.3),
        roles.BRANCH.taking(2, 0.05),
        roles.LOCAL_CORES.taking(3, 0.05),
        roles.LOCAL_SEARCH.taking(0.5, 0.05, 0.1),
        roles.CUTS.taking(1, 0.1, 1),
    ],
    ("suits_branch", "has_narrow_gap"): [
        _ELIMINATE,
        roles.CUTS.taking(4, 0, 5),
        roles.BRANCH.taking(1, 0, 1),
        roles.LOCAL_SEARCH.taking(1, 0.02, 0.3),
        roles.CORES.taking(2, 0.1, 1),
    ],
    ("suits_branch",): [
        _ELIMINATE,
        roles.BRANCH.taking(4),
        roles.CUTS.taking(1, 0.05, 0.3),
        roles.LOCAL_SEARCH.taking(0.5, 0.05, 0.1),
        roles.CORES.taking(0.5, 0.3, 1),
    ],
    (): [
        _ELIMINATE,
        roles.CORES.taking(4, 0, 1),
        roles.NETWORK.taking(2, 0.02, 1),
        roles.CUTS.taking(4, 0.02, 2),
        roles.WIDE_CORES.taking(2, 0.1, 1),
        roles.BRANCH.taking(1, 0.1, 0.2),
        roles.ASYMMETRIC_CORES.taking(6, 0.2, 2),
        roles.LOCAL_CORES.taking(1.5, 0.3, 2),
        roles.NEAR_THE_BEST.taking(0.7, 0.3, 0.5),
        roles.LOCAL_SEARCH.taking(0.4, 0.05, 0.1),
    ],
}

PROGRAM_OPENING = [roles.CORES.trying(_FORK), roles.WARM_UP.trying()]

PROGRAM_RACE = [
    roles.AS_CLAUSES.taking(1, 1, 2),
    roles.CUTS.taking(4),
    roles.MIP_COVERS.taking(1, 2, 2),
    roles.CORES.taking(1, 0, 0.5),
    roles.LOCAL_SEARCH.taking(1, 0.1, 0.5),
    roles.NEAR_THE_BEST.taking(0.5, 0.5, 1),
]
