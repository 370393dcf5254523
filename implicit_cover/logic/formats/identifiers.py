"""What signals are called in a format that cannot hold every name."""

import re
from collections.abc import Sequence

from implicit_cover.logic.function import LogicFunction


def identifiers_of(function: LogicFunction, pattern: str) -> tuple[list[str], list[str]]:
    """Distinct names that match the pattern, for the inputs and for the outputs.

    The pattern must take any word of ASCII letters, digits and `_` that starts with `s_`.
    """
    given: Sequence[str] = (*function.input_names, *function.output_names)
    valid = {name for name in given if re.fullmatch(pattern, name)}
    names: dict[str, None] = {}
    for own in given:
        name = own if own in valid else re.sub(r"(?a)\W", "_", own)
        if not re.fullmatch(pattern, name):
            name = f"s_{name[:100]}"
        while name in names or (name != own and name in valid):
            name += "_"
        names[name] = None
    listed, width = list(names), function.inputs.width
    return listed[:width], listed[width:]
