"""Importing dd or networkx takes longer than most small jobs, so public names load on first use."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib import import_module
from types import FunctionType

SHARED_KEYWORDS = {
    "engine": """\
`engine` is "auto", or the name of one engine, as a result's `engine` gives it.""",
    "objective": """\
`objective` is "given" for the table's costs, "min-ones" for the fewest chosen columns, or
"min-implicant" for the fewest values that satisfy the hard rows whatever the others are.""",
    "cluster": """\
`cluster` is a Dask scheduler's address, or a `Client`. The search is saved in the file
`checkpoint`, and a stopped run goes on from there.""",
    "settings": """\
`settings` are the keywords of every run:

- `time_limit`: seconds of wall time.
- `memory_limit`: bytes, or a size such as "2G", that the job may add to this process.
- `threads`: how many cores to use, by default 1.
- `seed`: that of the random choices, by default 0.
- `options`: what `--set` takes, such as {"dominance": "alpha"}.
- `progress`: called with a `Progress` when a bound moves, if the call returns a result.""",
}
"""What `help` adds to the docstring of each public function that has the parameter."""


def lazy_names(
    package: str, homes: Mapping[str, Sequence[str]], packages: Sequence[str] = ()
) -> tuple[list[str], Callable[[str], object], Callable[[], list[str]]]:
    """A package's `__all__`, `__getattr__` and `__dir__`. `homes` has the names in each module."""
    home_of = {name: home for home, names in homes.items() for name in names}
    public = sorted([*home_of, *packages])

    def load(name: str) -> object:
        if name in packages:
            return import_module(f"{package}.{name}")
        if name not in home_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        member = getattr(import_module(f"implicit_cover.{home_of[name]}"), name)
        if isinstance(member, FunctionType):
            _explain_shared_keywords(member)
        return member

    return public, load, public.copy


@cache
def _explain_shared_keywords(function: FunctionType) -> None:
    from inspect import getdoc, signature

    own, examples, rest = (getdoc(function) or "").partition("\n\n>>>")
    shared = filter(None, map(SHARED_KEYWORDS.get, signature(function).parameters))
    function.__doc__ = "\n\n".join([own, *shared]) + examples + rest
