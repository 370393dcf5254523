"""Random machines, and brute force on their minterms that shares no code with the package."""

import itertools

from hypothesis import strategies as st

from implicit_cover.fsm import Machine


def minterms(cube):
    return ["".join(bits) for bits in itertools.product(*(v.replace("-", "01") for v in cube))]


def add_up(first, second):
    """Both (next state, outputs) at once, or None if they disagree."""
    targets = {first[0], second[0]} - {None}
    values = [{one, other} - {"-"} for one, other in zip(first[1], second[1], strict=True)]
    if len(targets) > 1 or any(len(value) > 1 for value in values):
        return None
    return next(iter(targets), None), "".join(next(iter(value), "-") for value in values)


@st.composite
def machines(draw, max_states=6, complete=False, widths=None):
    """Rows on cubes that may overlap."""
    rng = draw(st.randoms(use_true_random=True))
    states = [
        f"s{number}" for number in range(rng.choice([*range(1, max_states), *[max_states] * 5]))
    ]
    inputs, outputs = widths or (rng.choice([0, 1, 1, 2, 2, 3]), rng.choice([1, 1, 2]))
    free = 0 if complete else rng.choice([0.2, 0.5, 0.7])
    rows, table = [], {}
    for state in states:
        cubes = ["".join(rng.choices("0011-", k=inputs)) for _ in range(rng.randint(0, 4))]
        for cube in cubes + [cube for cube in minterms("-" * inputs) if rng.random() >= free / 2]:
            target = None if rng.random() < free / 3 else rng.choice(states)
            given = "".join(rng.choices("01-", [1 - free, 0.5 - free / 2, 1.5 * free], k=outputs))
            keys = [(state, minterm) for minterm in minterms(cube)]
            sums = [add_up(table.get(key, (target, given)), (target, given)) for key in keys]
            if None not in sums:
                table.update(zip(keys, sums, strict=True))
                rows.append((cube, state, target, given))
    rows = rows or [("-" * inputs, "s0", None, "-" * outputs)]
    return Machine.from_rows(rows, rng.choice([None, *states]), states=states)


def table_of(machine):
    """For each state, a dict from minterm to (next state, outputs)."""
    table = {state: {} for state in machine.states}
    for cube, state, *effect in machine.rows():
        for minterm in minterms(cube):
            table[state][minterm] = add_up(table[state].get(minterm, effect), effect)
    return table


def start_of(machine):
    return machine.states[0] if machine.reset is None else machine.reset


def kept_states(machine, keep):
    return machine.states if keep == "all" else [start_of(machine)]


def fewest_states(machine, keep="all"):
    """With many inputs there are too many machines to try, so closed covers stand in."""
    return (smallest_machine if machine.inputs.width < 2 else smallest_cover)(machine, keep)


def smallest_cover(machine, keep):
    table, pairs = table_of(machine), compatible_pairs(machine)
    sets = (at for size in range(len(table)) for at in itertools.combinations(table, size + 1))
    needs = {
        frozenset(states): [
            {table[state].get(minterm, [None])[0] for state in states} - {None}
            for minterm in minterms("-" * machine.inputs.width)
        ]
        for states in sets
        if pairs.issuperset(itertools.combinations(states, 2))
    }
    roots = [{state} for state in kept_states(machine, keep)]

    def is_closed(cover):
        wanted = itertools.chain(roots, *map(needs.get, cover))
        return all(any(need <= states for states in cover) for need in wanted)

    covers = (cover for size in itertools.count(1) for cover in itertools.combinations(needs, size))
    return len(next(filter(is_closed, covers)))


def smallest_machine(machine, keep):
    """Tries every machine of 1, 2, ... states, filling in its table as the original needs it."""
    table, pairs = table_of(machine), compatible_pairs(machine)

    def fits(size, roots, steps, seen, new):
        if not steps:
            return not roots or any(
                visit(size, roots[1:], [], seen, new, roots[0], image) for image in range(size)
            )
        (image, minterm, (target, outputs)), *steps = steps
        used = max([at for _, at in seen])
        for choice in [None] if target is None else range(min(used + 2, size)):
            effect = add_up(new.get((image, minterm), (None, outputs)), (choice, outputs))
            grown = new | {(image, minterm): effect}
            if effect and visit(size, roots, steps, seen, grown, target, choice):
                return True
        return False

    def visit(size, roots, steps, seen, new, state, image):
        if state is not None and (state, image) not in seen:
            if image > max([at for _, at in seen], default=-1) + 1:
                return False  # the same machine under another numbering
            if any(at == image and (state, other) not in pairs for other, at in seen):
                return False
            steps = steps + [(image, *entry) for entry in table[state].items()]
            seen = seen | {(state, image)}
        return fits(size, roots, steps, seen, new)

    roots = list(kept_states(machine, keep))
    return next(size for size in itertools.count(1) if fits(size, roots, [], set(), {}))


def related_pairs(first, second, agree):
    """The largest relation between states whose outputs `agree` and whose next states relate."""
    tables = table_of(first) | {None: {}}, table_of(second) | {None: {}}
    pairs = set(itertools.product(*tables))

    def holds(state, other):
        for minterm, (target, outputs) in tables[0][state].items():
            reached, given = tables[1][other].get(minterm, (None, "-" * len(outputs)))
            if not all(map(agree, outputs, given)) or (target, reached) not in pairs:
                return False
        return True

    while broken := {pair for pair in pairs if not holds(*pair)}:
        pairs -= broken
    return pairs


def compatible_pairs(machine):
    return related_pairs(machine, machine, lambda one, other: {one, other} != {"0", "1"})


def realizes(answer, machine, keep="all"):
    pairs = related_pairs(machine, answer, lambda wanted, given: wanted in ("-", given))
    starts_agree = (start_of(machine), start_of(answer)) in pairs
    if keep == "reset" or (None not in (machine.reset, answer.reset) and not starts_agree):
        return starts_agree
    return all(any((old, new) in pairs for new in answer.states) for old in machine.states)
