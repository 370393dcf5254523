"""State encoding: codes for a machine's states under which its logic has few product terms."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.encoding.api import Encoding, encode
    from implicit_cover.encoding.checker import check

__all__ = ["Encoding", "check", "encode"]

_HOMES = {"Encoding": "encoding.api", "check": "encoding.checker", "encode": "encoding.api"}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)
