"""Appendix C cuts payoffs to one decimal before it compares them, without saying just how."""

import numpy as np
from numpy.typing import ArrayLike

ROUNDINGS = ("even", "up", "truncate")
_NOISE = 1e-11  # of the last decimal that is kept
LAST_BITS = 4 * np.finfo(float).eps  # of a payoff's size


def round_payoffs(payoffs: ArrayLike, decimals: int | None, rounding: str = "even") -> np.ndarray:
    """Appendix C, with halves to the "even" digit, with halves "up", or by "truncate"."""
    payoffs = np.asarray(payoffs, dtype=float)
    if decimals is None:
        return payoffs
    units = payoffs * 10**decimals
    halves = np.round(2 * units) / 2  # a float's last bits must not decide on which side it falls
    units = np.where(np.isclose(units, halves, rtol=LAST_BITS, atol=_NOISE), halves, units)
    if rounding == "even":
        return np.round(units) / 10**decimals
    whole_units = np.floor(units + 0.5) if rounding == "up" else np.trunc(units)
    return whole_units / 10**decimals
