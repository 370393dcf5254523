"""The inputs and outputs of an automaton in DOT: cubes or symbols, and how each is spelled."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals, encode, encode_symbols, is_cube
from implicit_cover.files.text import Source
from implicit_cover.fsm.formats.dot_graph import Diagram, escaped, unescaped
from implicit_cover.fsm.formats.dot_letters import Letter, is_complete

_WILDCARDS = ("-", "x", "X", "*")
_AS_DASHES = str.maketrans(dict.fromkeys(_WILDCARDS, "-"))


def inputs_of(
    source: Source, diagram: Diagram, options: Options, letters: Sequence[Letter]
) -> tuple[Signals, dict[str, str]]:
    lines = {text: edge.line for edge, text in letters}
    inputs, cubes = signals_of(source, diagram, options, "input", lines, is_complete(letters))
    if not inputs.symbols and not any("-" in cube for cube in cubes.values()):
        inputs = replace(inputs, one_by_one=not inputs.names)
    return inputs, cubes


def signals_of(
    source: Source,
    diagram: Diagram,
    options: Options,
    side: str,
    lines: dict[str, int],
    is_uniform: bool = False,
) -> tuple[Signals, dict[str, str]]:
    """The inputs or outputs, and the cube of each spelling. `lines` has a line that holds each.

    Where each state has the very same inputs, `is_uniform`, they give one minimum in any reading.
    """
    attributes = diagram.graph.attributes
    exact = attributes.get(f"{side}s") == "exact"
    if diagram.is_learnt and not exact and (twin := _twin_but_for_spaces(list(lines))) is not None:
        cause = f"the {side} {twin!r:.40} differs from another by spaces alone"
        source.doubt(lines[twin], cause, "keeps them apart")
        exact = True
    values = {text: unescaped(text if exact else text.strip()) for text in lines}
    has_wildcards = not exact and _has_wildcards(values.values())
    if has_wildcards and _wildcards_are_free(source, diagram, options, values, lines, is_uniform):
        width = max(map(len, values.values()))
        for text, value in values.items():
            values[text] = "-" * width if value in _WILDCARDS else value.translate(_AS_DASHES)
    elif has_wildcards or diagram.is_learnt or options.dashes == "symbols":
        exact |= has_wildcards or any("-" in value for value in values.values())
    signals, cubes = (encode_symbols if exact else encode)(values.values())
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


def _has_wildcards(values: Collection[str]) -> bool:
    """Whether they are cubes of one width, with - or X for either bit, or alone for all bits."""
    cubes = [value.translate(_AS_DASHES) for value in values]
    widths = {len(cube) for cube in cubes if cube != "-"}
    has_bits = bool("".join(cubes).strip("-")) or set(values) == {"-"}
    return all(map(is_cube, cubes)) and len(widths) < 2 and "-" in "".join(cubes) and has_bits


def _wildcards_are_free(
    source: Source,
    diagram: Diagram,
    options: Options,
    values: dict[str, str],
    lines: dict[str, int],
    is_uniform: bool,
) -> bool:
    """People who draw a circuit's machine mean don't cares, but learning tools know none."""
    if options.dashes != "auto":
        return options.dashes == "free"
    distinct = set(values.values())
    if all(map(is_cube, distinct)) and len(set(map(len, distinct))) == 1 and not diagram.is_learnt:
        return True
    if (
        is_uniform
        or len(distinct) == 1
        or diagram.is_ours
        or "automaton" in diagram.graph.attributes
    ):
        return False
    text = next(text for text, value in values.items() if value.strip("01"))
    cause = f"{values[text]!r:.40} may hold don't cares, or be a symbol"
    advice = "say which with --set dashes=free or --set dashes=symbols"
    raise source.error(lines[text], f"{cause}; {advice}")


def _needs_exact_reading(signals: Signals) -> bool:
    texts = list(map(str, signals.symbols))
    look_like_cubes = all(map(is_cube, texts)) and any("-" in text for text in texts)
    return look_like_cubes or _has_wildcards(texts) or any(text != text.strip() for text in texts)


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
