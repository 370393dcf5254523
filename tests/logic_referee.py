"""Two-level logic by brute force, on sets of points."""

from dataclasses import replace
from itertools import combinations, count, product

from hypothesis import strategies as st

from implicit_cover.base.options import Options
from implicit_cover.base.signals import Signals
from implicit_cover.files.text import source_of
from implicit_cover.kinds import files
from implicit_cover.logic import LogicFunction, Term


def words(letters, length):
    return ["".join(word) for word in product(letters, repeat=length)]


def holds(cube, point, function=None):
    """After a function's binary inputs, a cube holds the values at which it has a 1."""
    binary = function.binary if function else len(cube)
    pairs = enumerate(zip(cube, point, strict=True))
    return all(own in ("-", bit) or (at >= binary and own == "1") for at, (own, bit) in pairs)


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


@st.composite
def multi_valued_functions(draw):
    binary, sizes = (
        draw(st.integers(0, 2)),
        draw(st.lists(st.integers(1, 3), min_size=1, max_size=2)),
    )
    outputs, kind = draw(st.integers(1, 2)), draw(st.sampled_from(["fd", "fr", "fdr", "dr"]))
    header = " ".join(map(str, [".mv", binary + len(sizes) + 1, binary, *sizes, outputs]))
    phase = draw(st.sampled_from(words("10", outputs)))
    empty = parse(f"{header}\n.type {kind}\n.phase {phase}")
    if "f" in kind and "r" in kind:
        cubes = all_points(empty)
    else:
        cubes = draw(st.lists(st.sampled_from(all_cubes(empty)), max_size=8))
    values = st.text("110-~", min_size=outputs, max_size=outputs)
    return replace(empty, terms=tuple(Term(cube, draw(values)) for cube in cubes))


def any_functions():
    return functions() | multi_valued_functions()


def parse(text, name="f.pla"):
    return files.parse(source_of(text.encode(), name), None, Options())


def all_cubes(function):
    fields = (words("01", size) for size in function.sizes)
    return list(map("".join, product(words("01-", function.binary), *fields)))


def all_points(function):
    fields = (
        [word for word in words("01", size) if word.count("1") == 1] for size in function.sizes
    )
    return list(map("".join, product(words("01", function.binary), *fields)))


def specification(function):
    """The pairs (point, output) that must be 1, and those that must be 0."""
    ones, zeros = set(), set()
    for point, at in product(all_points(function), range(function.outputs.width)):
        said = {values[at] for cube, values in function.terms if holds(cube, point, function)}
        free = "-" in said and "d" in function.kind
        on, off = (zeros, ones) if at in function.complement else (ones, zeros)
        if ("1" in said if "f" in function.kind else "0" not in said) and not free:
            on.add((point, at))
        elif "0" in said if "r" in function.kind else not free:
            off.add((point, at))
    return ones, zeros


def points_of(term, function=None):
    cube, values = term
    space = all_points(function) if function else words("01", len(cube))
    points = [point for point in space if holds(cube, point, function)]
    return {(point, at) for point in points for at, value in enumerate(values) if value == "1"}


def is_cover(function, terms):
    ones, zeros = specification(function)
    given = set().union(*(points_of(term, function) for term in terms))
    return ones <= given and not zeros & given


def prime_points(function):
    _, zeros = specification(function)
    terms = product(all_cubes(function), words("01", function.outputs.width))
    implicants = {
        term: own for term in terms if (own := points_of(term, function)) and not own & zeros
    }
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


def fewest_terms(function):
    return len(next(iter(smallest_covers(specification(function)[0], prime_points(function)))))


def is_tidy(function, terms):
    """No term can lose a literal or an output."""
    for cube, values in terms:
        free = "-" * function.binary + "1" * len(cube)
        lesser = [(cube[:at] + free[at] + cube[at + 1 :], values) for at in range(len(cube))]
        lesser += [(cube, f"{values[:at]}0{values[at + 1 :]}") for at in range(len(values))]
        for other in set(lesser) - {(cube, values)}:
            if is_cover(function, {*terms, other} - {(cube, values)}):
                return False
    return True


def subsets(items):
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def literals(terms):
    return sum(len(cube.replace("-", "")) for cube, _ in terms)
