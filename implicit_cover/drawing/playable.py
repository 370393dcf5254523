"""A picture that changes when it is clicked."""

import logging
from abc import ABC, abstractmethod
from importlib.util import find_spec
from typing import Any, NamedTuple

from implicit_cover.base.display import Displayable
from implicit_cover.drawing.picture import Picture
from implicit_cover.drawing.svg import inline_svg

_log = logging.getLogger(__name__)


class Control(NamedTuple):
    caption: str
    action: str
    enabled: bool = True
    is_field: bool = False
    """Takes a line of text, which then follows the action after a colon."""


class Playable(Displayable, ABC):
    """All its state lives in Python. Where no widget can run, it shows as its present picture."""

    @abstractmethod
    def picture(self) -> Picture:
        """A click on a mark whose part is "verb:argument" asks for that action."""

    @abstractmethod
    def controls(self) -> list[Control]: ...

    @abstractmethod
    def act(self, verb: str, argument: str = "") -> None:
        """Clicks may come faster than pictures, so one that no longer applies does nothing."""

    def __repr__(self) -> str:
        return repr(self.picture())

    def _repr_mimebundle_(self, **selection: object) -> Any:
        if find_spec("anywidget") is None:
            _log.warning("this picture responds to clicks if you install implicit-cover[notebook]")
            return {}
        from implicit_cover.drawing.web.widget import widget_of

        def state() -> dict[str, object]:
            controls = [control._asdict() for control in self.controls()]
            return {"picture": inline_svg(self.picture()), "controls": controls}

        data, metadata = widget_of(state, self.act)._repr_mimebundle_(**selection)
        return data | {"text/plain": repr(self)}, metadata
