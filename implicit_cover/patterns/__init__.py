"""Test patterns for stuck-at faults in a netlist."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.circuits.netlist import Netlist as Netlist
    from implicit_cover.patterns.api import compact as compact
    from implicit_cover.patterns.api import smallest as smallest
    from implicit_cover.patterns.coverage import Coverage as Coverage
    from implicit_cover.patterns.coverage import smallest_for_all as smallest_for_all
    from implicit_cover.patterns.stuck_at import faults as faults
else:
    _HOMES = {
        "circuits.netlist": ["Netlist"],
        "patterns.api": ["compact", "smallest"],
        "patterns.coverage": ["Coverage", "smallest_for_all"],
        "patterns.stuck_at": ["faults"],
    }
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
