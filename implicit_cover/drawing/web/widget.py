"""The one notebook widget. It shows a picture and its controls, and hands on each click."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from implicit_cover.drawing.web import asset


class _Widget(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = asset("viewer.js") + asset("widget.js")
    _css = asset("viewer.css")
    picture = traitlets.Unicode().tag(sync=True)
    controls = traitlets.List().tag(sync=True)


def widget_of(state: Callable[[], dict[str, object]], act: Callable[[str, str], None]) -> Any:
    """`state` gives the present values of the widget's traits."""

    def on_action(widget: Any, action: str, _buffers: object) -> None:
        verb, _, argument = action.partition(":")
        act(verb, argument)
        with widget.hold_sync():
            for name, value in state().items():
                setattr(widget, name, value)

    widget = _Widget(**state())
    widget.on_msg(on_action)
    return widget
