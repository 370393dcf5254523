"""Back ends for modelling languages. Each needs its library, which is loaded on first use."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.interop.for_cpmpy import CpmpySolver
    from implicit_cover.interop.for_pulp import PulpSolver

__all__ = ["CpmpySolver", "PulpSolver"]

_HOMES = {"CpmpySolver": "interop.for_cpmpy", "PulpSolver": "interop.for_pulp"}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)
