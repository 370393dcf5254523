"""Two-level logic by brute force, on sets of points."""

from itertools import combinations, count, product

from hypothesis import strategies as st

from implicit_cover.base.signals import Signals
from implicit_cover.logic import LogicFunction


def words(letters, length):
    return ["".join(word) for word in product(letters, repeat=length)]


def holds(cube, point):
    return all(own in ("-", bit) for own, bit in zip(cube, point, strict=True))


@st.composite
def functions(draw, max_inputs=4, max_outputs=2):
    inputs, outputs = draw(st.integers(0, max_inputs)), draw(st.integers(1, max_outputs))
    kind = draw(st.sampled_from(["f", "fd", "fr", "fdr", "r", "dr"]))
    values = st.text("110-~", min_size=outputs, max_size=outputs)
    if "r" in kind or draw(st.booleans()):
        terms = [(point, draw(values)) for point in words("01", inputs)]
    else:
        cubes = st.text("01-", min_size=inputs, max_size=inputs)
        terms = draw(st.lists(st.tuples(cubes, values), max_size=8))
    terms = LogicFunction.from_terms(terms, inputs, outputs, kind).terms
    complement = draw(st.frozensets(st.integers(0, outputs - 1)))
    return LogicFunction(Signals(inputs), Signals(outputs), terms, kind, complement)


def specification(function):
    """The pairs (point, output) that must be 1, and those that must be 0."""
    ones, zeros = set(), set()
    for point, at in product(words("01", function.inputs.width), range(function.outputs.width)):
        said = {values[at] for cube, values in function.terms if holds(cube, point)}
        free = "-" in said and "d" in function.kind
        on, off = (zeros, ones) if at in function.complement else (ones, zeros)
        if ("1" in said if "f" in function.kind else "0" not in said) and not free:
            on.add((point, at))
        elif "0" in said if "r" in function.kind else not free:
            off.add((point, at))
    return ones, zeros


def points_of(term):
    cube, values = term
    points = [point for point in words("01", len(cube)) if holds(cube, point)]
    return {(point, at) for point in points for at, value in enumerate(values) if value == "1"}


def is_cover(function, terms):
    ones, zeros = specification(function)
    given = set().union(*map(points_of, terms))
    return ones <= given and not zeros & given


def prime_points(function):
    _, zeros = specification(function)
    terms = product(words("01-", function.inputs.width), words("01", function.outputs.width))
    implicants = {term: own for term in terms if (own := points_of(term)) and not own & zeros}
    return {
        term: own
        for term, own in implicants.items()
        if not any(own < other for other in implicants.values())
    }


def smallest_covers(rows, columns):
    """All smallest sets of the keys of `columns` whose values hold all the rows."""

    def covers(left, size):
        if not left:
            return {frozenset()}
        row = min(left)
        choices = [name for name, own in columns.items() if row in own] if size else []
        return {
            rest | {name} for name in choices for rest in covers(left - columns[name], size - 1)
        }

    return next(found for size in count() if (found := covers(rows, size)))


def subsets(items):
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def literals(terms):
    return sum(len(cube.replace("-", "")) for cube, _ in terms)
