"""State minimization of Mealy machines, completely specified or not."""

from typing import TYPE_CHECKING

from implicit_cover.model.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.fsm.api import Minimized, minimize
    from implicit_cover.fsm.explanation import distinguishing_inputs
    from implicit_cover.fsm.families import Compatibles
    from implicit_cover.model.machine import Machine
    from implicit_cover.model.machine_check import WrongMachine, check

__all__ = [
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
    "Compatibles": "fsm.families",
    "Machine": "model.machine",
    "Minimized": "fsm.api",
    "WrongMachine": "model.machine_check",
    "check": "model.machine_check",
    "distinguishing_inputs": "fsm.explanation",
    "minimize": "fsm.api",
}
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
