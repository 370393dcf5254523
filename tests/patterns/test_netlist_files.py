"""Netlists as ABC and Yosys write them."""

from itertools import product

import pytest

import implicit_cover as ic
from tests.test_doubts import parse

PORTS = "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(y)\n"


def test_a_lut_lists_the_primes_of_its_table_with_the_first_input_lowest():
    def points(cube):
        choices = product(*("01" if bit == "-" else bit for bit in cube))
        return frozenset(int("".join(bits)[::-1], 2) for bits in choices)

    cubes = list(map(points, product("01-", repeat=3)))
    for values in range(256):
        inside = [cube for cube in cubes if all(values >> point & 1 for point in cube)]
        primes = {cube for cube in inside if not any(cube < other for other in inside)}
        gate = parse(f"{PORTS}y = LUT {values:#x} ( a, b, c )\n").gates["y"]
        assert set(map(points, gate.cubes)) == primes


def test_abcs_flip_flop_is_scanned():
    netlist = parse(f"{PORTS}q = DFFRSE( a, gnd, gnd, gnd, gnd )\ny = LUT 0x4 ( b, q )\n")
    assert netlist.outputs == ("y", "a")
    assert ic.patterns.smallest(netlist, "y/0").selected == {"b": 0, "q": 1}


@pytest.mark.parametrize(
    ("cell", "read"),
    [
        ("$_DFF_P_ C=k D=d Q=q", "d"),
        ("$_SDFFCE_PN0P_ C=k D=d E=e Q=q R=r", "der"),
        ("$_DFFSR_PPP_ C=k D=d Q=q R=r S=e", "dre"),
    ],
)
def test_yosys_flip_flops_are_scanned(cell, read):
    netlist = parse(f".model m\n.inputs k d e r\n.outputs y\n.subckt {cell}\n.conn q y\n.end\n")
    assert (netlist.inputs, netlist.outputs) == (tuple("kderq"), ("y", *read))
    assert ic.patterns.smallest(netlist, "y/0").selected == {"q": 1}


@pytest.mark.parametrize(
    ("gate", "cause"), [("MUX(a, b, c)", "tools disagree"), ("LUT 0x1f (a, b)", "too many bits")]
)
def test_a_gate_of_doubtful_meaning_is_refused(gate, cause):
    with pytest.raises(ic.InputError, match=f"f:5: .*{cause}"):
        parse(f"{PORTS}y = {gate}\n")
