"""State minimization of Mealy machines, completely specified or not."""

from importlib import import_module
from typing import TYPE_CHECKING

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


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(f"implicit_cover.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
