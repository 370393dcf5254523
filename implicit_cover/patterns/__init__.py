"""Test patterns for stuck-at faults in a netlist."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.circuits.netlist import Netlist
    from implicit_cover.patterns.api import compact, smallest
    from implicit_cover.patterns.coverage import Coverage, smallest_for_all
    from implicit_cover.patterns.stuck_at import faults

__all__ = ["Coverage", "Netlist", "compact", "faults", "smallest", "smallest_for_all"]

_HOMES = {
    "Coverage": "patterns.coverage",
    "Netlist": "circuits.netlist",
    "compact": "patterns.api",
    "faults": "patterns.stuck_at",
    "smallest": "patterns.api",
    "smallest_for_all": "patterns.coverage",
}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)
