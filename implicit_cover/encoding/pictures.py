"""An encoding: its codes and its terms."""

from implicit_cover.drawing.history import above_outcome
from implicit_cover.drawing.picture import Picture, counted, flowed, listing
from implicit_cover.encoding.api import Encoding


def draw_encoding(result: Encoding) -> Picture:
    inputs, bits = result.machine.inputs.width, result.stats["code_bits"]
    terms = [
        (cube[:inputs], cube[inputs:], values[:bits], values[bits:])
        for cube, values in result.cover.terms
    ]
    panels = [listing("Codes", ["state", "code"], list(result.codes.items()))]
    if terms:
        heads = ["inputs", "present code", "next code", "outputs"]
        panels.append(listing(counted(len(terms), "term"), heads, terms))
    return above_outcome(flowed(*panels), result)
