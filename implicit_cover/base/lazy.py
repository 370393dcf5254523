"""Importing dd or networkx takes longer than most small jobs, so public names load on first use."""

from collections.abc import Callable, Mapping
from importlib import import_module


def lazy_names(
    package: str, homes: Mapping[str, str]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`. Each name lives in its home module, or is it."""

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        home = import_module(f"implicit_cover.{homes[name]}")
        return home if homes[name] == name else getattr(home, name)

    return load, lambda: sorted(homes)
