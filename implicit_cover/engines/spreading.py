"""The keywords `cluster` and `checkpoint`, for the length of one call."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any

from implicit_cover.base.budget import Budget
from implicit_cover.base.errors import InputError
from implicit_cover.base.options import Options
from implicit_cover.base.search import Search
from implicit_cover.engines.registry import REGISTRY
from implicit_cover.files.text import PathLike


@contextmanager
def spreading(
    engine: str,
    options: Options,
    budget: Budget,
    cluster: object,
    checkpoint: PathLike | None,
    question: Callable[[], object],
) -> Iterator[Options]:
    """Options under which searches use both. The `repr` of the question ties a checkpoint to it."""
    if cluster is None and checkpoint is None:
        yield options
        return
    from implicit_cover.runtime.cluster import connected
    from implicit_cover.subproblems.checkpoint import Checkpoint
    from implicit_cover.subproblems.sharing import Spread
    from implicit_cover.subproblems.values import fingerprint_of

    if engine not in (able := ["auto", *(name for name, own in REGISTRY.items() if own.splits)]):
        raise InputError(f"a cluster or a checkpoint takes the engines {', '.join(able)}")
    saved = None if checkpoint is None else Checkpoint(checkpoint, fingerprint_of(question()))
    with ExitStack() as stack:
        relay = None
        if cluster is not None:
            client = stack.enter_context(connected(cluster, budget.left))
            from implicit_cover.subproblems.relay import relaying

            relay = stack.enter_context(relaying(client))
        yield replace(options, spread=Spread(relay, saved))


def remark_if_unspread(options: Options, search: Search[Any]) -> None:
    """A user who counts on a checkpoint must learn that it holds nothing of this run."""
    if options.spread and not search.closed and "subproblems" not in search.stats:
        search.remark("the run came to no subproblems, so it used neither cluster nor checkpoint")
