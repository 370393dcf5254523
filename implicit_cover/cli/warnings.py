"""Keeps a command's warnings, so that its JSON has them too."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

_kept: list[str] = []


class _Keeper(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _kept.append(record.getMessage())


_KEEPER = _Keeper(logging.WARNING)
"""There is just one, since a batch's job inherits that of its parent."""


@contextmanager
def keeping_warnings() -> Iterator[None]:
    logger = logging.getLogger("implicit_cover")
    _kept.clear()
    logger.addHandler(_KEEPER)
    try:
        yield
    finally:
        logger.removeHandler(_KEEPER)


def with_warnings(answer: Mapping[str, object]) -> dict[str, object]:
    return {**answer, "warnings": list(_kept)} if _kept else dict(answer)
