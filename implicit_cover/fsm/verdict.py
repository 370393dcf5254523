"""Whether the machine in someone's answer file is valid, and how many states it has."""

from implicit_cover.base.options import Options
from implicit_cover.files.reading import parse_source
from implicit_cover.files.text import Source
from implicit_cover.fsm.checker import Model, check
from implicit_cover.fsm.kind import FORMATS


def cost_of_answer(machine: Model, source: Source, keep: str | None, **_: object) -> int:
    answer = parse_source(source, None, FORMATS, Options())
    check(machine, answer, keep)
    return len(answer.states)
