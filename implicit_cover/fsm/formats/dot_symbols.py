"""The inputs and outputs of an automaton in DOT: cubes or symbols, and how each is spelled."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals, encode, encode_symbols, is_cube
from implicit_cover.files.text import Source
from implicit_cover.fsm.formats.dot_graph import Diagram, escaped, unescaped


def signals_of(
    source: Source, diagram: Diagram, options: Options, side: str, lines: dict[str, int]
) -> tuple[Signals, dict[str, str]]:
    """The inputs or outputs, and the cube of each spelling. `lines` has a line that holds each."""
    attributes = diagram.graph.attributes
    exact = attributes.get(f"{side}s") == "exact"
    if diagram.is_learnt and (twin := _twin_but_for_spaces(list(lines))) is not None:
        source.warn(lines[twin], f"the {side} {twin!r:.40} differs from another by spaces alone")
        exact = True
    values = {text: unescaped(text if exact else text.strip()) for text in lines}
    are_symbols = exact or _dashes_are_symbols(source, diagram, options, values, lines)
    signals, cubes = (encode_symbols if are_symbols else encode)(values.values())
    # AALpy takes a label to the letter, so it must get each symbol back as it was spelled.
    spellings = {
        value: text
        for text, value in reversed(values.items())
        if text != value and not (diagram.is_ours and "&#" in text)
    }
    names = list(map(unescaped, attributes.get(f"{side}_names", "").split()))
    signals = replace(signals.named(names), spellings=spellings)
    return signals, {text: cubes[value] for text, value in values.items()}


def _twin_but_for_spaces(texts: Sequence[str]) -> str | None:
    first: dict[str, str] = {}
    return next((text for text in texts if first.setdefault(text.strip(), text) != text), None)


def _dashes_are_symbols(
    source: Source,
    diagram: Diagram,
    options: Options,
    values: dict[str, str],
    lines: dict[str, int],
) -> bool:
    """Learning tools know no don't cares, and people who draw a circuit's machine do."""
    dashed = next((text for text, value in values.items() if "-" in value), None)
    if dashed is None or not all(map(is_cube, values.values())):
        return False
    if options.dashes != "auto":
        return options.dashes == "symbols"
    if diagram.is_learnt:
        cause = f"{values[dashed]!r:.40} is read as a symbol; --set dashes=free makes it a cube"
        source.warn(lines[dashed], cause)
    return diagram.is_learnt


def _needs_exact_reading(signals: Signals) -> bool:
    texts = list(map(str, signals.symbols))
    look_like_cubes = all(map(is_cube, texts)) and any("-" in text for text in texts)
    return look_like_cubes or any(text != text.strip() for text in texts)


def spelled(signals: Signals, symbol: object, reserved: str = "") -> str:
    own, spelling = escaped(symbol, reserved), signals.spellings.get(str(symbol))
    if spelling is None or unescaped(spelling.strip()) != str(symbol):
        return own
    # A spelling may hold references, but nothing else that quotes cannot.
    plain = spelling.replace("&", "")
    fits = escaped(plain, reserved) == plain and not _needs_exact_reading(signals)
    return spelling if fits else own


def _without_spaces(name: str) -> str:
    return escaped(name, "".join(filter(str.isspace, name)))


def signal_attributes(inputs: Signals, outputs: Signals) -> Iterator[str]:
    for side, signals in (("input", inputs), ("output", outputs)):
        if signals.names:
            yield f'{side}_names="{" ".join(map(_without_spaces, signals.names))}"'
        if _needs_exact_reading(signals):
            yield f"{side}s=exact"
