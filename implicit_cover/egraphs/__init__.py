"""The cheapest term of an e-graph, in which a shared class is paid once."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.egraphs.api import extract as extract
    from implicit_cover.egraphs.egraph import EGraph as EGraph
else:
    _HOMES = {"egraphs.api": ["extract"], "egraphs.egraph": ["EGraph"]}
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
