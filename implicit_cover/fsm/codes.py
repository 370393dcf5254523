"""State codes: distinct strings of 0 and 1, all of one length."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import TYPE_CHECKING

from implicit_cover.base.errors import InputError

if TYPE_CHECKING:
    from implicit_cover.fsm.machine import Machine


def fewest_bits(states: int) -> int:
    return (states - 1).bit_length()


def spelled(code: int, bits: int) -> str:
    """
    >>> spelled(2, 3), spelled(0, 0)
    ('010', '')
    """
    return f"{code:0{bits}b}" if bits else ""


def require_room(states: int, bits: int) -> None:
    if bits < fewest_bits(states):
        cause = f"{states:,} states need at least {fewest_bits(states)} code bits, not {bits}"
        raise InputError(cause)


def valid_codes(
    entries: Iterable[tuple[int | None, Hashable, object]], states: int
) -> dict[Hashable, str]:
    """The codes of some of so many states. An entry is a line number, a state and its code."""
    codes: dict[Hashable, str] = {}
    owners: dict[str, Hashable] = {}
    for line, state, code in entries:
        try:
            if not isinstance(code, str) or code.strip("01"):
                raise InputError(f"the code of {state} is {code!r:.60}, not a string of 0 and 1")
            if codes.setdefault(state, code) != code:
                raise InputError(f"{state} has two codes, {codes[state]} and {code}")
            if owners.setdefault(code, state) != state:
                raise InputError(f"{owners[code]} and {state} have the same code, {code}")
            if len(code) != len(first := next(iter(owners))):
                raise InputError(f"the codes {first} and {code} differ in length")
            require_room(states, len(code))
        except InputError as error:
            raise InputError(error.cause, line=line) from None
    return codes


def codes_in_lines(
    lines: Iterable[tuple[int | None, Sequence[str]]], states: Mapping[str, Hashable]
) -> dict[Hashable, str]:
    """From numbered lines of a state's name and its code. `states` gives the state of each name."""
    count, entries = len(set(states.values())), []
    for line, words in lines:
        if len(words) != 2 and (len(words), count) != (1, 1):
            raise InputError("a state and its code are expected here", line=line)
        if words[0] not in states:
            raise InputError(f"the machine has no state {words[0]!r:.60}", line=line)
        entries.append((line, states[words[0]], "".join(words[1:])))
    return valid_codes(entries, count)


def completed(states: Sequence[Hashable], codes: Mapping[Hashable, str], bits: int) -> list[str]:
    """A code for each state. Those that have none get the lowest that are free.

    >>> completed("abc", {"b": "00"}, 2)
    ['01', '00', '10']
    """
    taken = {codes[state] for state in states if state in codes}
    free = (word for code in count() if (word := spelled(code, bits)) not in taken)
    return [codes[state] if state in codes else next(free) for state in states]


def inherited_codes(machine: Machine, states: Sequence[Hashable]) -> dict[Hashable, str]:
    """For a smaller machine. If each old state had a code, each new one has."""
    if len(machine.codes) < len(machine.states):
        return {state: machine.codes[state] for state in states if state in machine.codes}
    bits = len(machine.codes[machine.states[0]])
    return dict(zip(states, completed(states, machine.codes, bits), strict=True))
