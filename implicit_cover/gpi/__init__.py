"""Generalized prime implicants of a machine: listing them, selecting a cover, and encoding it."""

from implicit_cover.gpi.api import Selection, optimal_selections, select
from implicit_cover.gpi.implicant import GPI
from implicit_cover.gpi.problem import gpis

__all__ = ["GPI", "Selection", "gpis", "optimal_selections", "select"]
