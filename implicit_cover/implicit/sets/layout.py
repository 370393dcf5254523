"""How a set of named elements is spelled as a label: each element's copies in binary."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

from implicit_cover.base.errors import InputError
from implicit_cover.base.ternary import bits
from implicit_cover.bdd.axis import Label
from implicit_cover.drawing.terminal import braced

Held = Mapping[int, int]
"""A set, as the copies that it holds of the element at each place. None is 0."""


class Layout:
    def __init__(self, elements: Sequence[Hashable], copies: Sequence[int]) -> None:
        self.elements, self.copies = elements, copies
        self.places = {element: place for place, element in enumerate(elements)}
        stems = list(map(str, elements))
        if len(set(stems)) < len(stems) or any("#" in stem for stem in stems):
            stems = [f"#{place}" for place in range(len(stems))]
        self.digits = [
            {stem: 1} | {f"{stem}#{1 << bit}": 1 << bit for bit in range(1, most.bit_length())}
            for stem, most in zip(stems, copies, strict=True)
        ]
        """For each element, its BDD variables with the copies that each stands for."""
        self.names = [name for digits in self.digits for name in digits]
        self._parts = [(place, at) for place, own in enumerate(self.digits) for at in own.values()]

    def place(self, element: Hashable) -> int:
        if not isinstance(element, Hashable) or element not in self.places:
            raise InputError(f"{element!r:.60} is not one of the elements")
        return self.places[element]

    def held(self, label: Label) -> Counter[int]:
        held = Counter[int]()
        for place, copies in map(self._parts.__getitem__, bits(label)):
            held[place] += copies
        return held

    def named(self, held: Held) -> Counter[Hashable]:
        """The set as a result gives it."""
        return Counter({self.elements[place]: held[place] for place in sorted(held)})

    def counted(self, label: Label) -> Counter[Hashable]:
        return self.named(self.held(label))

    def held_in(self, counted: Mapping[Hashable, int]) -> Held:
        return {self.place(element): copies for element, copies in counted.items() if copies}

    def label_of(self, counted: Mapping[Hashable, int]) -> Label:
        held = self.held_in(counted)
        return sum(1 << bit for bit, (at, own) in enumerate(self._parts) if held.get(at, 0) & own)

    def name_of(self, label: Label) -> str:
        return braced(self.counted(label))
