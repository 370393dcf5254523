"""A selection of GPIs, with its codes."""

from implicit_cover.drawing.history import above_outcome
from implicit_cover.drawing.picture import Picture, counted, flowed, listing, some
from implicit_cover.gpi.api import Selection


def draw_selection(result: Selection) -> Picture:
    gpis = [
        (gpi.inputs, *(some(states, len(states), 6) or "any" for states in gpi[1:3]), gpi.outputs)
        for gpi in result.selected or ()
    ]
    heads = ["inputs", "present states", "next states", "outputs"]
    panels = [listing(counted(len(gpis), "GPI"), heads, gpis)] if gpis else []
    if result.codes:
        panels.append(listing("Codes", ["state", "code"], list(result.codes.items())))
    return above_outcome(flowed(*panels), result)
