"""The one notebook widget. It shows a `Playable`, and hands it each click."""

from typing import Any

import anywidget
import traitlets

from implicit_cover.drawing.playable import Playable
from implicit_cover.drawing.svg import inline_svg
from implicit_cover.drawing.web import asset


class _Widget(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = asset("viewer.js") + asset("widget.js")
    _css = asset("viewer.css")
    picture = traitlets.Unicode().tag(sync=True)
    controls = traitlets.List().tag(sync=True)


def widget_of(playable: Playable) -> Any:
    def state() -> dict[str, object]:
        controls = [control._asdict() for control in playable.controls()]
        return {"picture": inline_svg(playable.picture()), "controls": controls}

    def on_action(widget: Any, action: str, _buffers: object) -> None:
        verb, _, argument = action.partition(":")
        playable.act(verb, argument)
        with widget.hold_sync():
            for name, value in state().items():
                setattr(widget, name, value)

    widget = _Widget(**state())
    widget.on_msg(on_action)
    return widget
