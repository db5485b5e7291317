"""The corrections that take noise out of a game's score, and their fit on pilot games.

The surprises of a game have mean zero, so any multiple of them can be subtracted. The outlook
predicts what a game would still have earned, so that dropping it early costs little. The
arithmetic is written out, because BLAS would round differently on different processors.
"""

import functools
from typing import NamedTuple

import numpy as np

from btft.engine.compiler import entry, inner
from btft.engine.kernel import LEANINGS, OUTLOOK, Group
from btft.engine.lanes import LANES, Lanes, add, load, repeat, store, widen

TILTED = 8 * LEANINGS
TAIL_CONTROLS = 8 + TILTED


class ByPart(NamedTuple):
    """An array for the head, the bands that every game plays, and one for the tail after it.

    The head's regressors are 8 surprises for each band, then its tilted surprises. The tail's are
    8 surprises, its tilted surprises, and the outlook with which it began.
    """

    head: np.ndarray
    tail: np.ndarray


def new_samples(head: int, scores: int, groups: int) -> ByPart:
    """Room for pilot games, indexed [variable, group]: the regressors, then the scores."""
    rows = 8 * head + TILTED, TAIL_CONTROLS + OUTLOOK
    return ByPart(*(np.zeros((regressors + scores, groups, LANES)) for regressors in rows))


@inner
def weighted(sums: np.ndarray, band: int, weights: np.ndarray, row: int, start: int) -> Lanes:
    """The dot product of `sums[band]` and `weights[row, start:]`."""
    even = odd = repeat(0, sums)  # two sums, so that one need not wait for the other
    for i in range(0, sums.shape[1], 2):
        even += load(sums, (band, i)) * weights[row, start + i]
        odd += load(sums, (band, i + 1)) * weights[row, start + i + 1]
    return widen(even + odd)


@inner
def _copy_in(sums: np.ndarray, band: int, samples: np.ndarray, start: int, g: int) -> None:
    for i in range(sums.shape[1]):
        add(samples, (start + i, g), widen(load(sums, (band, i))))


@inner
def add_samples(samples: ByPart, g: int, group: Group, head: int, scores: np.ndarray) -> None:
    _copy_in(group.outlook, head - 1, samples.tail, TAIL_CONTROLS, g)
    for band in range(len(group.expected)):
        part = samples.head if band < head else samples.tail
        plain, tilted = (8 * band, 8 * head) if band < head else (0, 8)
        _copy_in(group.surprise, band, part, plain, g)
        _copy_in(group.tilted, band, part, tilted, g)
        for s in range(len(scores)):
            add(
                part, (len(part) - len(scores) + s, g), weighted(group.expected, band, scores, s, 0)
            )


@inner
def correction(group: Group, band: int, head: int, fit: ByPart, s: int) -> Lanes:
    """What is added to score `s` in `band`. Over all bands, its mean is zero whatever `fit` is."""
    part = fit.head if band < head else fit.tail
    plain, tilted = (8 * band, 8 * head) if band < head else (0, 8)
    change = 0 - weighted(group.surprise, band, part, s, plain)
    change -= weighted(group.tilted, band, part, s, tilted)
    if head - 1 <= band < len(group.outlook) - 1:  # credit the predicted remainder...
        change += weighted(group.outlook, band, fit.tail, s, TAIL_CONTROLS)
    if band >= head:  # ...and take it back from the games that go on
        change -= weighted(group.outlook, band - 1, fit.tail, s, TAIL_CONTROLS)
    return change


@inner
def _cross_products(samples: np.ndarray, buffer: np.ndarray, products: np.ndarray) -> None:
    """Centred sums of products of `samples[variable, group]`, in the lower triangle."""
    variables, groups, _ = samples.shape
    for i in range(variables):
        mean = 0.0
        for group in range(groups):
            for lane in range(LANES):
                mean += samples[i, group, lane]
        for group in range(groups):
            store(samples, (i, group), load(samples, (i, group)) - mean / (groups * LANES))
        for j in range(i + 1):
            total = repeat(0, samples)
            for group in range(groups):
                total += load(samples, (i, group)) * load(samples, (j, group))
            store(buffer, 0, total)
            product = 0.0
            for lane in range(LANES):
                product += buffer[0, lane]
            products[i, j] = product


@inner
def _solve(products: np.ndarray, regressors: int) -> None:
    """Cholesky's method. Each row after the regressors' becomes its coefficients on them."""
    for i in range(len(products)):
        for j in range(min(i + 1, regressors)):
            rest = products[i, j]
            for k in range(j):
                rest -= products[i, k] * products[j, k]
            products[i, j] = np.sqrt(rest) if i == j else rest / products[j, j]
    for i in range(regressors, len(products)):
        for j in range(regressors - 1, -1, -1):
            for k in range(j + 1, regressors):
                products[i, j] -= products[k, j] * products[i, k]
            products[i, j] /= products[j, j]


@entry
def _regress(samples: np.ndarray, ridge: np.ndarray) -> np.ndarray:
    products = np.zeros((len(samples), len(samples)))
    _cross_products(samples, np.empty((1, LANES)), products)
    for i in range(len(ridge)):
        products[i, i] += ridge[i]
    _solve(products, len(ridge))
    return products[len(ridge) :]


@entry
def _credit_outlook(samples: ByPart, tail_fit: np.ndarray) -> None:
    """The head is judged by its own score plus the remainder that it leads one to expect."""
    for s in range(len(tail_fit)):
        row = len(samples.head) - len(tail_fit) + s
        for g in range(samples.head.shape[1]):
            for k in range(TAIL_CONTROLS, TAIL_CONTROLS + OUTLOOK):
                add(samples.head, (row, g), load(samples.tail, (k, g)) * tail_fit[s, k])


@functools.cache
def _ridges(starts: tuple[int, ...], decay: float) -> ByPart:
    """Penalties worth about one occurrence of an outcome, in bands that start so.

    Without them, an outcome that the pilot hardly saw could get any coefficient, and spoil the
    first game that does see it.
    """
    *head, tail = (float(f"{max(decay ** (2 * n), 1e-12):.1e}") for n in starts)
    return ByPart(
        np.repeat([*head, *[1 / 4] * LEANINGS], 8),
        np.repeat([tail, tail / 4], [8, TILTED + OUTLOOK]),
    )


def fit_corrections(samples: ByPart, starts: tuple[int, ...], decay: float, dtype: type) -> ByPart:
    """The coefficients, indexed [score, regressor]. `starts` has the head's bands and the tail."""
    ridges = _ridges(starts, decay)
    tail = _regress(samples.tail, ridges.tail)
    _credit_outlook(samples, tail)
    return ByPart(_regress(samples.head, ridges.head).astype(dtype), tail.astype(dtype))
