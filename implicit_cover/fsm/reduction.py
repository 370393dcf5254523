"""`reduce` for a machine, on the table of its prime compatibles."""

from functools import partial

from implicit_cover.base.budget import Budget
from implicit_cover.base.options import Options
from implicit_cover.fsm.families import column_name, table_of
from implicit_cover.fsm.machine import Machine
from implicit_cover.implicit.reduced_table import ImplicitReduction


def reduce_machine(machine: Machine, options: Options, budget: Budget) -> ImplicitReduction:
    build, name_of = partial(table_of, machine), partial(column_name, machine)
    return ImplicitReduction(build, options, budget, name_of)
