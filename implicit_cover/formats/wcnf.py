"""Weighted partial MaxSAT, in the old style and in that of 2022."""

from implicit_cover.formats import dimacs
from implicit_cover.formats.text import Source
from implicit_cover.model.options import Options
from implicit_cover.model.table import Table


def parse(source: Source, options: Options) -> Table:
    return dimacs.parse(source, weighted=True)
