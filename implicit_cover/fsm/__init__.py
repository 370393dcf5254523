"""State minimization of Mealy machines, completely specified or not."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.fsm.api import Minimized, minimize
    from implicit_cover.fsm.checker import WrongMachine, check
    from implicit_cover.fsm.circuit import Circuit
    from implicit_cover.fsm.explanation import distinguishing_inputs
    from implicit_cover.fsm.families import Compatibles
    from implicit_cover.fsm.machine import Machine

__all__ = [
    "Circuit",
    "Compatibles",
    "Machine",
    "Minimized",
    "WrongMachine",
    "check",
    "distinguishing_inputs",
    "minimize",
]

# Importing any module of this package runs this file, so each name loads on first use.
_HOMES = {
    "Circuit": "fsm.circuit",
    "Compatibles": "fsm.families",
    "Machine": "fsm.machine",
    "Minimized": "fsm.api",
    "WrongMachine": "fsm.checker",
    "check": "fsm.checker",
    "distinguishing_inputs": "fsm.explanation",
    "minimize": "fsm.api",
}
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
