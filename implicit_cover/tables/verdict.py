"""Whether the cover in someone's answer file is valid, and what it costs."""

from implicit_cover.base.errors import WrongAnswer
from implicit_cover.files.text import Source
from implicit_cover.tables.checker import checked_cost, cover_of
from implicit_cover.tables.formats.answers import parse_claim
from implicit_cover.tables.objectives import check_implicant, with_objective
from implicit_cover.tables.table import Table


def cost_of_answer(table: Table, answer: Source, objective: str, **_: object) -> object:
    posed = with_objective(table, objective)
    claim = parse_claim(answer, table)
    chosen = claim.true
    if objective == "min-implicant":
        negation = dict(zip(posed.names[::2], posed.names[1::2], strict=True))
        chosen = [*claim.true, *(negation[name] for name in claim.false)]
        check_implicant(table, chosen)
    total = checked_cost(posed, cover_of(posed, chosen))
    if table.notes.get("format") == "pace":  # a vertex counts even if it is in no set
        total += len(claim.idle)
    cost = posed.objective_value(total)
    # A solver may skip the comments that give an OPB file's scale and offset.
    bare = total - posed.offset if table.notes.get("format") == "scaled opb" else None
    if claim.cost not in (None, cost, bare):
        raise WrongAnswer(f"the cover costs {cost}, not {claim.cost} as it claims")
    return cost
