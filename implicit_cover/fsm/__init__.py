"""State minimization of machines, DFAs and controllers, and learning them from samples."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.fsm.aalpy_objects import from_aalpy as from_aalpy
    from implicit_cover.fsm.aalpy_objects import to_aalpy as to_aalpy
    from implicit_cover.fsm.api import Minimized as Minimized
    from implicit_cover.fsm.api import minimize as minimize
    from implicit_cover.fsm.checker import check as check
    from implicit_cover.fsm.checkers.pairs import WrongMachine as WrongMachine
    from implicit_cover.fsm.circuit import Circuit as Circuit
    from implicit_cover.fsm.compatibles import Compatibles as Compatibles
    from implicit_cover.fsm.controllers.controller import Controller as Controller
    from implicit_cover.fsm.explanation import distinguishing_inputs as distinguishing_inputs
    from implicit_cover.fsm.machine import Machine as Machine
    from implicit_cover.fsm.moore import Dfa as Dfa
    from implicit_cover.fsm.moore import MooreMachine as MooreMachine
    from implicit_cover.fsm.sample import Sample as Sample
else:
    _HOMES = {
        "fsm.aalpy_objects": ["from_aalpy", "to_aalpy"],
        "fsm.api": ["Minimized", "minimize"],
        "fsm.checker": ["check"],
        "fsm.checkers.pairs": ["WrongMachine"],
        "fsm.circuit": ["Circuit"],
        "fsm.compatibles": ["Compatibles"],
        "fsm.controllers.controller": ["Controller"],
        "fsm.explanation": ["distinguishing_inputs"],
        "fsm.machine": ["Machine"],
        "fsm.moore": ["Dfa", "MooreMachine"],
        "fsm.sample": ["Sample"],
    }
    # Importing any module of this package runs this file, so each name loads on first use.
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
