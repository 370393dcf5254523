"""How a race shares out its work."""

from implicit_cover.base.budget import Budget
from implicit_cover.runtime.race import race
from implicit_cover.runtime.racers import Racer
from implicit_cover.runtime.supervisor import supervise


def work_of_the_second(own_bound, strictness):
    """Beside a racer that proves 100, and that ends the race after five units of work."""

    def first(search):
        search.prove(100)
        for _ in range(500):
            search.spend(0.01)
        search.close()

    def second(search):
        search.prove(own_bound)
        for step in range(10**6):
            search.note(work=step / 100)
            search.spend(0.01)

    racers = [Racer("first", first), Racer("second", second, patience=2, strictness=strictness)]
    return supervise(lambda search: race(racers, search), Budget(), "first").search.stats["work"]


def test_a_racer_whose_own_bound_is_far_behind_gets_less_work():
    assert work_of_the_second(20, 3) < work_of_the_second(95, 3) / 3
    assert work_of_the_second(20, 0) == work_of_the_second(95, 0)
