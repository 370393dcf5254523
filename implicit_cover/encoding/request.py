"""What a user asks of the codes: their length, a usual style, or some codes themselves."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

from implicit_cover.base.errors import InputError
from implicit_cover.fsm.codes import fewest_bits, require_room, spelled, valid_codes
from implicit_cover.fsm.machine import Machine

STYLES = ("binary", "gray", "one-hot")
ANY = "any"

_BITS_FOR_ANY_MACHINE = 64

Bits = int | str | None
Codes = str | Mapping[Hashable, str] | None


@dataclass(frozen=True)
class Request:
    bits: int
    pinned: Mapping[int, str]
    """The codes that must stay, by the index of their state."""
    by_area: bool = False
    """The codes may be longer than `bits`, and the PLA's area is to be least."""

    def obeying(self, codes: Sequence[str]) -> list[str]:
        """Like these, but with the pinned codes."""
        words = list(codes)
        for number, (state, code) in enumerate(self.pinned.items()):
            if number == 0:  # Complementing whole bits keeps every face.
                words = _shifted(words, state, code)
            if code in words:
                words[words.index(code)] = words[state]
            words[state] = code
        return words


def _shifted(codes: Sequence[str], state: int, code: str) -> list[str]:
    """With some bits complemented in all codes, so that the state gets this one.

    >>> _shifted(["00", "01", "11"], 1, "00")
    ['01', '00', '10']
    """
    difference = int("0" + codes[state], 2) ^ int("0" + code, 2)
    return [spelled(int("0" + word, 2) ^ difference, len(code)) for word in codes]


def styled(style: str, states: int, bits: int) -> list[str]:
    """
    >>> styled("gray", 3, 2), styled("one-hot", 3, 3)
    (['00', '01', '11'], ['100', '010', '001'])
    """
    if style == "one-hot":
        return [spelled(1 << bits - 1 - state, bits) for state in range(states)]
    return [spelled(at ^ at >> 1 if style == "gray" else at, bits) for at in range(states)]


def require_bits(machine: Machine, bits: object) -> int:
    states = len(machine.states)
    if not isinstance(bits, int) or isinstance(bits, bool):
        raise InputError(f"the number of code bits must be a whole number, not {bits!r:.40}")
    require_room(states, bits)
    if bits > (most := max(states, _BITS_FOR_ANY_MACHINE)):
        raise InputError(f"the codes of {states:,} states may have {most:,} bits, not {bits:,}")
    return bits


def request_of(machine: Machine, bits: Bits, codes: Codes, reset_code: str | None) -> Request:
    states = len(machine.states)
    if codes is None and len(machine.codes) < states:
        codes = machine.codes  # Whoever gives just some states a code means those to stay.
    if not (isinstance(codes, Mapping | None) or codes in STYLES):
        raise InputError(f"the codes are a dict or one of {', '.join(STYLES)}, not {codes!r:.40}")
    entries = [*codes.items()] if isinstance(codes, Mapping) else []
    if reset_code is not None:
        entries.append((machine.states[machine.start], reset_code))
    given = valid_codes(((None, state, code) for state, code in entries), states)
    pinned = {machine.index(state): code for state, code in given.items()}

    lengths = {"the given codes have": len(next(iter(given.values())))} if given else {}
    if codes == "one-hot":
        lengths["one-hot codes have"] = states
    if bits not in (None, ANY):
        lengths["the length is to be"] = require_bits(machine, bits)
    if len(set(lengths.values())) > 1:
        raise InputError(", but ".join(f"{why} {size} bits" for why, size in lengths.items()))
    length = next(iter(lengths.values()), fewest_bits(states))

    if isinstance(codes, str):
        words = styled(codes, states, length)
        if reset_code in words and codes == "one-hot":
            words[words.index(reset_code)], words[machine.start] = words[machine.start], reset_code
        return Request(length, dict(enumerate(Request(length, pinned).obeying(words))))
    return Request(length, pinned, by_area=bits == ANY and not pinned)
