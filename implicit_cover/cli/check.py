"""`implicit-cover check`."""

import click

from implicit_cover import formats
from implicit_cover.cli.flags import (
    file_argument,
    format_option,
    json_option,
    keep_option,
    objective_option,
    set_option,
)
from implicit_cover.cli.report import ExitCode
from implicit_cover.formats.answers import parse_claim
from implicit_cover.formats.text import load
from implicit_cover.model import function_check
from implicit_cover.model.check import checked_cost, cover_of
from implicit_cover.model.errors import InputError, WrongAnswer
from implicit_cover.model.function import LogicFunction
from implicit_cover.model.machine import Machine
from implicit_cover.model.machine_check import WrongMachine, check
from implicit_cover.model.options import Options
from implicit_cover.model.table import Table
from implicit_cover.solving.objectives import check_implicant, with_objective
from implicit_cover.views.terminal import labelled, to_json


@click.command("check")
@file_argument
@click.argument("answer", type=click.Path(allow_dash=True, readable=False))
@keep_option
@objective_option
@format_option
@set_option
@json_option
def command(
    file: str,
    answer: str,
    keep: str,
    objective: str,
    format: str | None,
    options: dict[str, str],
    json: bool,
) -> int:
    """Check that an answer is valid, and what it costs. Whether it is a minimum is not checked."""
    if file == answer == "-":
        raise InputError("only one of FILE and ANSWER can be standard input")
    problem = formats.read(file, format, options)
    verdict: dict[str, object]
    try:
        if isinstance(problem, Machine):
            cost: object = _machine_cost(problem, answer, keep)
        elif isinstance(problem, LogicFunction):
            cost = _function_cost(problem, answer)
        else:
            cost = _cover_cost(problem, answer, objective)
        verdict = {"status": "accepted", "cost": cost}
    except WrongAnswer as wrong:
        verdict = {"status": "rejected", "reason": str(wrong)}
        if json and isinstance(wrong, WrongMachine):
            verdict |= {"state": wrong.state, "inputs": wrong.inputs}
        if json and isinstance(wrong, function_check.WrongCover):
            verdict |= {"output": wrong.output, "inputs": wrong.inputs}
    print(to_json(verdict) if json else labelled((key, str(at)) for key, at in verdict.items()))
    return ExitCode.REJECTED if "reason" in verdict else ExitCode.DONE


def _machine_cost(machine: Machine, path: str, keep: str) -> int:
    answer = formats.parse(load(path), None, Options(), Machine)
    check(machine, answer, keep)
    return len(answer.states)


def _function_cost(function: LogicFunction, path: str) -> int:
    answer = formats.parse(load(path), None, Options(), LogicFunction)
    function_check.check(function, answer)
    return sum("1" in term.outputs for term in answer.terms)


def _cover_cost(table: Table, path: str, objective: str) -> object:
    posed = with_objective(table, objective)
    claim = parse_claim(load(path), table)
    chosen = claim.true
    if objective == "min-implicant":
        negation = dict(zip(posed.names[::2], posed.names[1::2], strict=True))
        chosen = [*claim.true, *(negation[name] for name in claim.false)]
        check_implicant(table, chosen)
    cost = posed.objective_value(checked_cost(posed, cover_of(posed, chosen)))
    if claim.cost not in (None, cost):
        raise WrongAnswer(f"the cover costs {cost}, not {claim.cost} as it claims")
    return cost
