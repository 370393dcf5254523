"""Runs an application's search as a job, with the keywords that every run takes."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options, option_table
from implicit_cover.base.search import Answer, Search
from implicit_cover.engines.registry import REGISTRY
from implicit_cover.files.text import PathLike
from implicit_cover.runtime.outcome import Outcome, Value
from implicit_cover.runtime.supervisor import supervise

STEPS = ("tables", "listed rules", "BDD rules")
"""These read options too. All other readers that are no engines work before the search."""


class Spreading(NamedTuple):
    """The keywords `cluster` and `checkpoint`."""

    cluster: object
    checkpoint: PathLike | None
    question: Callable[[], object]
    """The `repr` of what it gives ties a checkpoint to the user's problem."""


def run_search(
    search: Callable[[str, Options, Search[Answer]], None],
    engine: str,
    options: Options,
    budget: Budget,
    *,
    value: Value = int,
    small: bool = False,
    stays: bool = False,
    spreading: Spreading | None = None,
) -> Outcome[Answer]:
    """`supervise` explains the keywords. Remarks tell the user what the run did not use."""
    with opened(spreading, engine, options, budget) as options:
        outcome = supervise(
            partial(search, engine, options), budget, engine, value, small=small, stays=stays
        )
    _remark_on_the_unused(options, outcome.search)
    return outcome


@contextmanager
def opened(
    spreading: Spreading | None, engine: str, options: Options, budget: Budget
) -> Iterator[Options]:
    """Options under which searches use the cluster and the checkpoint."""
    if spreading is None or (spreading.cluster is None and spreading.checkpoint is None):
        yield options
        return
    from implicit_cover.runtime.cluster import connected
    from implicit_cover.subproblems.checkpoint import Checkpoint
    from implicit_cover.subproblems.sharing import Spread
    from implicit_cover.subproblems.values import fingerprint_of

    if engine not in (able := [name for name, own in REGISTRY.items() if own.splits]):
        raise InputError(f"a cluster or a checkpoint takes the engines {', '.join(able)}")
    cluster, checkpoint, question = spreading
    saved = None if checkpoint is None else Checkpoint(checkpoint, fingerprint_of(question()))
    with ExitStack() as stack:
        relay = None
        if cluster is not None:
            client = stack.enter_context(connected(cluster, budget.left))
            from implicit_cover.subproblems.relay import relaying

            relay = stack.enter_context(relaying(client))
        yield replace(options, spread=Spread(relay, saved))


def _remark_on_the_unused(options: Options, search: Search[Any]) -> None:
    if options.spread and not search.closed and "subproblems" not in search.stats:
        search.remark("the run came to no subproblems, so it used neither cluster nor checkpoint")
    for name in options.named or ():
        readers = option_table()[name].metadata["readers"]
        is_for_searches = not {*REGISTRY, *STEPS}.isdisjoint(readers.split(", "))
        if is_for_searches and name not in search.options_read:
            search.remark(f"the option {name} had no effect, since none of these ran: {readers}")
