"""A cover as a Verilog module, with one `assign` for each output."""

from implicit_cover.base.errors import require_kind
from implicit_cover.circuits.verilog import verilog_of
from implicit_cover.circuits.verilog_syntax import read_module
from implicit_cover.files.text import Source
from implicit_cover.logic.formats.netlist import cover_of, module_of
from implicit_cover.logic.function import LogicFunction

_NAME = r"(?a)[\w\[\]<>.$#=-]+"


def render(problem: object) -> str:
    function = require_kind(problem, LogicFunction, preface="this Verilog holds")
    return verilog_of(module_of(function, _NAME))


def read_answer(source: Source, function: LogicFunction) -> tuple[LogicFunction, int]:
    return cover_of(function, read_module(source))
