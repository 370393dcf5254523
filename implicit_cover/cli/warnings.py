"""Keeps a command's warnings, so that its JSON has them too."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

_kept: list[str] = []


class _Keeper(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _kept.append(record.getMessage())


@contextmanager
def keeping_warnings() -> Iterator[None]:
    logger, keeper = logging.getLogger("implicit_cover"), _Keeper(logging.WARNING)
    _kept.clear()
    logger.addHandler(keeper)
    try:
        yield
    finally:
        logger.removeHandler(keeper)


def with_warnings(answer: Mapping[str, object]) -> dict[str, object]:
    return {**answer, "warnings": list(_kept)} if _kept else dict(answer)
