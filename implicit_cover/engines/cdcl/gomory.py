"""Gomory mixed-integer cuts, derived in integers.

The LP only suggests multipliers. They are rounded, and from there each step is exact or rounds to
the weaker side, so a cut holds for every cover however wrong the LP was. Columns that the search
has fixed stay in the cut with their own coefficients: they are its dependencies, and with them it
holds in the whole tree.
"""

import numpy as np

from implicit_cover.engines.backends.inequalities import Floats, Inequalities, Integers

_DENOMINATOR = 2**6 * 3**3 * 5**2 * 7 * 11 * 13
"""The small fractions that tables give are whole multiples of one over this."""
_FINE = 2**24
_COARSE = 720
_LEAST_FRACTION = 0.05


def gomory_cut(
    system: Inequalities, multipliers: Floats, values: Floats
) -> tuple[Integers, int] | None:
    """The cut from one row of the basis inverse, as `left @ x >= bound`."""
    # Whole multiples of an equation change no fraction.
    whole = np.rint(multipliers * _DENOMINATOR) % _DENOMINATOR
    # Gomory's function makes a multiplier up to nine times as large, and sums must fit 64 bits.
    if not system.magnitude(whole) < 2**57:
        return None
    weights = whole.astype(np.int64)
    left, right = system.combination(weights)

    # The formula needs each non-basic column at 0, so those at 1 are complemented first.
    at_one = values > 0.5
    fraction = (right - int(left[at_one].sum())) % _DENOMINATOR
    if not _LEAST_FRACTION < fraction / _DENOMINATOR < 1 - _LEAST_FRACTION:
        return None
    on_columns = _strengthened(np.where(at_one, -left, left), fraction)
    on_slacks = _strengthened(-weights, fraction)

    # A slack is its row's left side less the bound.
    left, bound = system.combination(on_slacks)
    left += np.where(at_one, -on_columns, on_columns)
    return _coarsened(left, bound + _FINE - int(on_columns[at_one].sum()))


def _strengthened(coefficients: Integers, fraction: int) -> Integers:
    """Gomory's function of each coefficient, times `_FINE`, rounded up."""
    rests = coefficients % _DENOMINATOR
    below = -(-rests * _FINE // fraction)
    above = -(-(_DENOMINATOR - rests) * _FINE // (_DENOMINATOR - fraction))
    return np.where(rests <= fraction, below, above)


def _coarsened(left: Integers, bound: int) -> tuple[Integers, int] | None:
    """A slightly weaker cut with small coefficients, and without the noise of rounding."""
    negative = left < 0
    sizes = np.abs(left)
    need = bound + int(sizes[negative].sum())
    if need <= 0 or not sizes.any():
        return None
    sizes = np.minimum(sizes, need)
    step = -(-int(sizes.max()) // _COARSE)
    # Rounding a size up is free. Rounding it down is paid for from the need.
    rests = sizes % step
    down = (rests < step // 50) | (sizes < step)
    need = -(-(need - int(rests[down].sum())) // step)
    sizes = sizes // step + ~down * (rests > 0)
    return np.where(negative, -sizes, sizes), need - int(sizes[negative].sum())
