"""State encoding: codes for a machine's states under which its logic has few product terms."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.encoding.api import Encoding as Encoding
    from implicit_cover.encoding.api import encode as encode
    from implicit_cover.encoding.checker import check as check
else:
    _HOMES = {"encoding.api": ["Encoding", "encode"], "encoding.checker": ["check"]}
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
