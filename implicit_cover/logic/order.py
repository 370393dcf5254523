"""The order of a function's variables, on which the size of every diagram depends."""

import operator
from collections import Counter
from functools import cache

from implicit_cover._native.cubes import Diagrams, OutOfSteps
from implicit_cover.base.fold import fold
from implicit_cover.logic.chart import Spend, chart_of
from implicit_cover.logic.function import LogicFunction

_ANY_ORDER_INPUTS = 16
_TRIAL_STEPS = 1_000_000
_SIFTING_PASSES = 2
_LEAST_SIFTING_WORK, _SIFTING_WORK_PER_LITERAL = 2.0, 5e-5
"""Sifting takes about this much work on the Berkeley PLAs that need it."""
_OUTPUTS_COMPARED = 100


def good_order(function: LogicFunction, spend: Spend | None = None) -> list[int]:
    """The order by structure if a trial shows it to be good, and else what sifting makes of it."""
    order = structural_order(function)
    if function.inputs.width > _ANY_ORDER_INPUTS and not function.sizes:
        trial = Diagrams(order)
        trial.limit_steps(_TRIAL_STEPS)
        trial.report_to(spend)
        try:
            chart_of(function, trial)
        except OutOfSteps:
            if spend:  # Sifting cannot pause, so it pays for its turn in advance.
                spend(_LEAST_SIFTING_WORK + _SIFTING_WORK_PER_LITERAL * function.literal_count)
            return _sifted(function, order)
    return order


def structural_order(function: LogicFunction) -> list[int]:
    """Each output right after its inputs, and the inputs of a term together.

    A diagram can then forget an input once its outputs are past. The next output is the one that
    brings the fewest new inputs. The values of a multi-valued input stay together.
    """
    inputs, outputs = function.inputs.width, function.outputs.width
    used = cache(lambda cube: [at for at, value in enumerate(cube) if value != "-"])
    terms = [
        sorted(map(used, function.cubes(at) or function.cubes(at, "-")), key=len)
        for at in range(outputs)
    ]
    uses = [Counter(at for term in own for at in term) for own in terms]
    waiting = sorted(range(outputs), key=lambda at: len(uses[at]))
    placed: dict[int, None] = {}
    while waiting:
        output = min(
            waiting[:_OUTPUTS_COMPARED], key=lambda at: sum(use not in placed for use in uses[at])
        )
        waiting.remove(output)
        for term in terms[output]:
            new = (at for at in term if at not in placed)
            placed |= dict.fromkeys(sorted(new, key=uses[output].__getitem__, reverse=True))
        placed[inputs + output] = None
    order = [*(at for at in range(inputs) if at not in placed), *placed]
    together = {at: columns for columns in function.fields for at in columns}
    return list(dict.fromkeys(each for at in order for each in together.get(at, [at])))


def _sifted(function: LogicFunction, order: list[int]) -> list[int]:
    """Let dd reorder the function whose primes are wanted."""
    from implicit_cover.bdd.backend import Set, declare, in_order, manager

    bdd = manager()
    declare(bdd, map(str, order))
    bdd.configure(reordering=True)

    def sum_of(cubes: list[str]) -> Set:
        products = (
            bdd.cube({str(at): value == "1" for at, value in enumerate(cube) if value != "-"})
            for cube in cubes
        )
        return fold(operator.or_, products, bdd.false)

    def forbidden(output: int) -> Set:
        inside, outside = (function.cubes(output, own) for own in function.characters(output)[1])
        feeds = bdd.var(str(function.inputs.width + output))
        return feeds & sum_of(inside) & ~sum_of(outside)

    held = fold(operator.or_, map(forbidden, range(function.outputs.width)), bdd.false)
    for _ in range(_SIFTING_PASSES):
        bdd.reorder()
    del held  # sifting shrinks only what is referenced
    return list(map(int, in_order(bdd, bdd.vars)))
