"""Find the fewest product terms of any function that a Boolean relation allows.

A relation gives each input a set of outputs. Unlike don't-cares, the set need not be a cube: it may
hold 01 and 10, and neither 00 nor 11 (Brayton and Somenzi, 1989).
"""

from itertools import product

import implicit_cover as ic


def words(letters, length):
    return map("".join, product(letters, repeat=length))


def points_of(cube):
    return map("".join, product(*(letter.replace("-", "01") for letter in cube)))


def table_of(relation, inputs, outputs):
    """A cube costs 1, and may feed any outputs. `(point, bit)` is the function's value there."""
    feeds = {(point, bit): [] for point in words("01", inputs) for bit in range(outputs)}
    rows, cubes = [], []
    for cube in words("01-", inputs):
        points = list(points_of(cube))
        for bit in range(outputs):
            if all(any(word[bit] == "1" for word in relation[point]) for point in points):
                cubes.append(cube)
                link = cube, "feeds", bit
                rows.append(ic.Row.any_of([cube], zeros=[link]))
                for point in points:
                    rows.append(ic.Row.any_of([(point, bit)], zeros=[link]))
                    feeds[point, bit].append(link)
    rows += (ic.Row.any_of(links, zeros=[value]) for value, links in feeds.items())
    for point, word in product(words("01", inputs), words("01", outputs)):
        if word not in relation[point]:
            ones, zeros = ([(point, at) for at in range(outputs) if word[at] == v] for v in "01")
            rows.append(ic.Row.any_of(ones, zeros))
    free = [*feeds, *(link for links in feeds.values() for link in links)]
    return ic.Table.from_rows(rows, costs=dict.fromkeys(free, 0) | dict.fromkeys(cubes, 1))


def minimize(relation, inputs, outputs):
    """From each input word to its set of output words. Returns the rows of a PLA, or None."""
    result = ic.solve(table_of(relation, inputs, outputs))
    if result.selected is None:
        return None
    selected = set(result.selected)
    return {
        cube: "".join(str(int((cube, "feeds", bit) in selected)) for bit in range(outputs))
        for cube in words("01-", inputs)
        if cube in selected
    }


def adder(same_verdict):
    """It adds two numbers of two bits, and may give any sum that its reader takes alike."""
    return {
        a + b: {f"{at:03b}" for at in range(8) if same_verdict(at, int(a, 2) + int(b, 2))}
        for a, b in product(words("01", 2), repeat=2)
    }


if __name__ == "__main__":
    exact = minimize(adder(lambda given, true: given == true), 4, 3)
    # A comparator asks only whether the sum is below 3, 3 or 4, or above 4.
    terms = minimize(
        adder(lambda given, true: (given < 3, given > 4) == (true < 3, true > 4)), 4, 3
    )
    print(f"{len(terms)} terms before a comparator, where the exact sum takes {len(exact)}")
    for cube, bits in terms.items():
        print(cube, bits)
