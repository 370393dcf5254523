"""The keywords `cluster` and `checkpoint`, for the length of one call."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from implicit_cover.base.budget import Budget
from implicit_cover.base.options import Options
from implicit_cover.files.text import PathLike

if TYPE_CHECKING:
    from implicit_cover.subproblems.checkpoint import Checkpoint


class Spread(NamedTuple):
    """What `Options.spread` holds."""

    relay: str | None
    """The socket at which the caller's process passes tasks on to its cluster."""
    checkpoint: Checkpoint | None


@contextmanager
def spreading(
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
    from implicit_cover.subproblems.values import fingerprint_of

    saved = None if checkpoint is None else Checkpoint(checkpoint, fingerprint_of(question()))
    with ExitStack() as stack:
        relay = None
        if cluster is not None:
            client = stack.enter_context(connected(cluster, budget.left))
            from implicit_cover.subproblems.relay import relaying

            relay = stack.enter_context(relaying(client))
        yield replace(options, spread=Spread(relay, saved))
