"""The sum behind a fixation probability, for a population of any size."""

import math

import numba
import numpy as np

from btft.engine.compiler import compiled

_PAIRS_PER_CALL = 2**14  # after which Python can act on Ctrl-C
_NEGLIGIBLE = 60  # a term this far below the largest, in logarithms
_MOST_TERMS = 256  # that are added one by one
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_BERNOULLI = (1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730)  # B₂, B₄, ...


@numba.njit
def _end_correction(slope: float, square: float) -> float:
    """Σⱼ B₂ⱼ f⁽²ʲ⁻¹⁾ / (2j)! over f, where log f has this slope and second derivative 2·square."""
    even, odd = 1.0, slope  # f's derivatives of order 2j and 2j + 1, over f
    factorial, total = 2.0, 0.0
    for j, bernoulli in enumerate(_BERNOULLI):
        total += bernoulli * odd / factorial
        even = slope * odd + (2 * j + 1) * 2 * square * even
        odd = slope * even + (2 * j + 2) * 2 * square * odd
        factorial *= (2 * j + 3) * (2 * j + 4)
    return total


@numba.njit
def _sum_falling(slope: float, square: float, steps: int) -> float:
    """Σ exp(slope·k + square·k²) for k from 0 to `steps`, over which the terms fall."""
    # Stop where the exponent falls to -_NEGLIGIBLE, which is the root of a quadratic.
    discriminant = slope * slope - 4 * square * _NEGLIGIBLE
    if discriminant >= 0 and (math.sqrt(discriminant) - slope) * steps > 2 * _NEGLIGIBLE:
        steps = int(2 * _NEGLIGIBLE / (math.sqrt(discriminant) - slope))
    total = 0.0
    if steps < _MOST_TERMS:
        for k in range(steps + 1):
            total += math.exp(min((slope + square * k) * k, 0.0))
        return total
    # So many terms count that neighbours differ little. The Euler-Maclaurin formula is then exact
    # to rounding, and so is Gauss's rule for its integral.
    for i in range(len(_NODES)):
        x = (_NODES[i] + 1) * steps / 2
        total += _WEIGHTS[i] * math.exp((slope + square * x) * x)
    first = 0.5 - _end_correction(slope, square)
    last = 0.5 + _end_correction(slope + 2 * square * steps, square)
    return total * steps / 2 + first + last * math.exp((slope + square * steps) * steps)


@numba.njit
def _sum_downhill(linear: float, square: float, start: int, stop: int, top: float) -> float:
    """Σ exp(linear·i + square·i² - top), for i from `start` to `stop`, where it is least."""
    slope = (linear + 2 * square * start) * (1 if stop >= start else -1)
    height = math.exp((linear + square * start) * start - top)
    return height * _sum_falling(min(slope, 0.0), square, abs(stop - start))


@compiled
def _log_fixation(lead: np.ndarray, slope: np.ndarray, population: int) -> np.ndarray:
    """-log Σᵢ exp(-Σ_{k≤i} (lead + slope·k)), for i from 0 to N - 1."""
    result, last = np.empty(len(lead)), population - 1
    for pair in range(len(lead)):
        # The inner sum is a parabola in i, so the terms are monotone on each side of its vertex.
        linear, square = -lead[pair] - slope[pair] / 2, -slope[pair] / 2
        vertex = 0
        if square != 0:
            vertex = int(min(max(-linear / (2 * square), 0), last - 1))
        ends = (0, vertex, vertex + 1, last)
        at_first, at_vertex, after_vertex, at_last = [(linear + square * i) * i for i in ends]
        top = max(at_first, at_vertex, after_vertex, at_last)
        # Each side is summed from its higher end.
        left = (0, vertex) if at_first >= at_vertex else (vertex, 0)
        right = (vertex + 1, last) if after_vertex >= at_last else (last, vertex + 1)
        total = _sum_downhill(linear, square, *left, top)
        total += _sum_downhill(linear, square, *right, top)
        result[pair] = -top - math.log(total)
    return result


def log_fixation_of_pairs(
    payoffs: np.ndarray, resident: np.ndarray, mutant: np.ndarray, population: int, selection: float
) -> np.ndarray:
    """The logarithm of the chance that one `mutant[i]` takes over from `resident[i]`.

    With k mutants, `selection` times a mutant's payoff less a resident's is lead + slope·k.
    A stack of matrices of `payoffs` gives a row for each.
    """
    rr, rm = payoffs[..., resident, resident], payoffs[..., resident, mutant]  # the resident's
    mr, mm = payoffs[..., mutant, resident], payoffs[..., mutant, mutant]
    scale = selection / (population - 1)
    lead = np.ravel(scale * (population * (mr - rr) + (rr - mm)))
    slope = np.ravel(scale * ((mm - mr) + (rr - rm)))
    result = np.empty(len(lead))
    for first in range(0, len(lead), _PAIRS_PER_CALL):
        pairs = slice(first, first + _PAIRS_PER_CALL)
        result[pairs] = _log_fixation(lead[pairs], slope[pairs], population)
    return result.reshape(rr.shape)
