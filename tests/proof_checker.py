"""A small checker for the rules of VeriPB 3.0 that our proofs use. It shares no code with them.

A constraint is a dict from literal to weight, and the degree that the true weights must reach.
"""

import math
import re
from collections import defaultdict


class Rejected(Exception):
    pass


def require(holds, what):
    if not holds:
        raise Rejected(what)


def negated(literal):
    return literal[1:] if literal[0] == "~" else "~" + literal


def normal(terms, degree):
    signed = defaultdict(int)
    for weight, literal in terms:
        signed[literal.lstrip("~")] += -weight if literal[0] == "~" else weight
        degree -= weight * (literal[0] == "~")
    weights = {"~" * (weight < 0) + name: abs(weight) for name, weight in signed.items() if weight}
    return weights, degree - sum(min(weight, 0) for weight in signed.values())


def terms_in(text):
    words = text.split()
    return list(zip(map(int, words[::2]), words[1::2], strict=True))


def terms_of(constraint, times=1):
    return [(weight * times, literal) for literal, weight in constraint[0].items()]


def parsed(text):
    left, degree = text.split(">=")
    return normal(terms_in(left), int(degree))


def negation(constraint):
    return normal(terms_of(constraint, -1), 1 - constraint[1])


def substituted(constraint, true):
    weights, degree = constraint
    rest = [(w, at) for at, w in weights.items() if at not in true and negated(at) not in true]
    return normal(rest, degree - sum(weights.get(at, 0) for at in true))


def implies(strong, weak):
    lost = sum(max(weight - weak[0].get(at, 0), 0) for at, weight in strong[0].items())
    return strong[1] - lost >= weak[1]


def propagated(constraints, true=()):
    """The true literals, or None after a conflict."""
    true, false, size = set(true), set(map(negated, true)), -1
    while size < (size := len(true)):
        for weights, degree in constraints:
            slack = sum(weight for at, weight in weights.items() if at not in false) - degree
            if slack < 0:
                return None
            for at, weight in weights.items():
                if weight > slack and at not in false and at not in true:
                    true.add(at), false.add(negated(at))
    return true


def follows(goal, premises):
    if goal[1] <= 0 or any(implies(premise, goal) for premise in premises[-1:]):
        return True
    return propagated([negation(goal), *premises[::-1]]) is None


def polish(words, known):
    stack = []

    def popped():
        top = stack.pop()
        if isinstance(top, tuple):
            return top
        return known[int(top)] if top.isdigit() else ({top: 1}, 0)

    for word in words:
        number = int(stack.pop()) if word in ("*", "d") else None
        if word == "+":
            one, other = popped(), popped()
            stack.append(normal(terms_of(one) + terms_of(other), one[1] + other[1]))
        elif word in ("*", "d", "s"):
            weights, degree = popped()
            numbers = [*weights.values(), degree]
            if word == "s":
                numbers = [min(at, degree) if degree > 0 else 0 for at in numbers]
            else:
                numbers = [at * number if word == "*" else -(-at // number) for at in numbers]
            stack.append(normal(zip(numbers, weights, strict=False), numbers[-1]))
        else:
            stack.append(word)
    require(len(stack) == 1, words)
    return popped()


def check(opb, proof):
    """The bounds that the proof shows, or "SAT", "UNSAT" or "NONE"."""
    objective, given = None, []
    for statement in filter(str.strip, re.sub(r"(?m)^\*.*", "", opb).split(";")):
        if "min:" in statement:
            objective = terms_in(statement.split("min:")[1])
        else:
            given.append(first := parsed(re.sub(r">?=", ">=", statement)))
            given += [] if ">=" in statement else [normal(terms_of(first, -1), -first[1])]
    header, _, body = proof.partition("\n")
    *steps, output, conclusion, end = (step.strip() for step in body.split(";")[:-1])
    require(header == "pseudo-Boolean proof version 3.0" and output == "output NONE", "frame")
    require(end == "end pseudo-Boolean proof" and steps[0] == f"f {len(given)}", "frame")
    known, last, best = dict(enumerate(given, 1)), len(given), math.inf

    def cost_of(true, constraints):
        require(all(substituted(own, true)[1] <= 0 for own in constraints), "no solution")
        require(all(at in true or negated(at) in true for _, at in objective or ()), "no value")
        return sum(weight for weight, at in objective or () if at in true)

    for step in steps[1:]:
        rule, _, rest = step.partition(" ")
        if rule == "del":
            require(known.pop(int(rest.removeprefix("id")), None), step)
            continue
        if rule == "pol":
            made = polish(rest.split(), known)
        elif rule == "rup":
            require(propagated([negation(made := parsed(rest)), *known.values()]) is None, step)
        elif rule == "red":
            made, witness = parsed(rest.split(":")[0]), re.findall(r"(\S+) -> (\d)", rest)
            true = {"~" * (value == "0") + name for name, value in witness}
            moved = [(w, at) for w, at in objective or () if {at, negated(at)} & true]
            goals = [normal(moved, sum(weight for weight, at in moved if at in true))]
            for old in [*known.values(), made]:
                goals += [new] if (new := substituted(old, true)) != old or old is made else []
            premises = [*known.values(), negation(made)]
            require(all(follows(goal, premises) for goal in goals), step)
        else:
            require(rule == "soli" and objective is not None, step)
            best = cost_of(set(rest.split()), known.values())
            made = normal([(-weight, at) for weight, at in objective], 1 - best)
        known[last := last + 1] = made

    def is_contradiction(number):
        return sum(known[int(number)][0].values()) < known[int(number)][1]

    kind, _, rest = conclusion.removeprefix("conclusion ").partition(" ")
    if kind == "SAT":
        cost_of(set(rest.split()), given)
    elif kind == "UNSAT":
        require(objective is None and is_contradiction(rest[1:]), conclusion)
    if kind != "BOUNDS":
        return kind
    lower, reason, upper, cover = re.fullmatch(
        r"(\S+)(?: : (\d+))? (\S+)(?: :(.*))?", rest
    ).groups()
    lower, upper = (math.inf if at == "INF" else int(at) for at in (lower, upper))
    require(
        lower <= best and upper == (cost_of(set(cover.split()), given) if cover else best), rest
    )
    if not (reason and is_contradiction(reason)):
        require(implies(known[int(reason)] if reason else ({}, 0), normal(objective, lower)), rest)
    return lower, upper
