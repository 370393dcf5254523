"""Back ends for modelling languages. Each needs its library, which is loaded on first use."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.interop.for_cpmpy import CpmpySolver as CpmpySolver
    from implicit_cover.interop.for_pulp import PulpSolver as PulpSolver
else:
    _HOMES = {"interop.for_cpmpy": ["CpmpySolver"], "interop.for_pulp": ["PulpSolver"]}
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
