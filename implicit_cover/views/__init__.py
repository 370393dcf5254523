"""Pictures of problems and results. They show in a notebook, and `save` writes them to files."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from implicit_cover.views.compatibility import compatibility_graph, implication_chart
    from implicit_cover.views.diagrams import bdd
    from implicit_cover.views.drawing import draw
    from implicit_cover.views.files import save
    from implicit_cover.views.functions import prime_chart
    from implicit_cover.views.history import bounds
    from implicit_cover.views.karnaugh import karnaugh_map

__all__ = [
    "bdd",
    "bounds",
    "compatibility_graph",
    "draw",
    "implication_chart",
    "karnaugh_map",
    "prime_chart",
    "save",
]

# Every command prints through this package, so no picture's code loads before it is asked for.
_HOMES = {
    "bdd": "diagrams",
    "bounds": "history",
    "compatibility_graph": "compatibility",
    "draw": "drawing",
    "implication_chart": "compatibility",
    "karnaugh_map": "karnaugh",
    "prime_chart": "functions",
    "save": "files",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
