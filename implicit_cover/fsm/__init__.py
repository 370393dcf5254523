"""State minimization of machines, DFAs and controllers, and learning them from samples."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.fsm.aalpy_objects import from_aalpy, to_aalpy
    from implicit_cover.fsm.api import Minimized, minimize
    from implicit_cover.fsm.checker import check
    from implicit_cover.fsm.checkers.pairs import WrongMachine
    from implicit_cover.fsm.circuit import Circuit
    from implicit_cover.fsm.compatibles import Compatibles
    from implicit_cover.fsm.controllers.controller import Controller
    from implicit_cover.fsm.explanation import distinguishing_inputs
    from implicit_cover.fsm.machine import Machine
    from implicit_cover.fsm.moore import Dfa, MooreMachine
    from implicit_cover.fsm.sample import Sample

__all__ = [
    "Circuit",
    "Compatibles",
    "Controller",
    "Dfa",
    "Machine",
    "Minimized",
    "MooreMachine",
    "Sample",
    "WrongMachine",
    "check",
    "distinguishing_inputs",
    "from_aalpy",
    "minimize",
    "to_aalpy",
]

_HOMES = {
    "Circuit": "fsm.circuit",
    "Compatibles": "fsm.compatibles",
    "Controller": "fsm.controllers.controller",
    "Dfa": "fsm.moore",
    "Machine": "fsm.machine",
    "Minimized": "fsm.api",
    "MooreMachine": "fsm.moore",
    "Sample": "fsm.sample",
    "WrongMachine": "fsm.checkers.pairs",
    "check": "fsm.checker",
    "distinguishing_inputs": "fsm.explanation",
    "from_aalpy": "fsm.aalpy_objects",
    "minimize": "fsm.api",
    "to_aalpy": "fsm.aalpy_objects",
}

# Importing any module of this package runs this file, so each name loads on first use.
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
