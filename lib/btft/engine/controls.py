"""The corrections that take noise out of a game's score, and their fit on pilot games.

The surprises of a game have mean zero, so any multiple of them can be subtracted. The outlook
predicts what a game would still have earned, so that dropping it early costs little. The
arithmetic is written out, because BLAS would round differently on different processors.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from btft.engine.compiler import entry, inner
from btft.engine.kernel import LEANINGS, OUTLOOK, Group
from btft.engine.lanes import LANES, Lanes, add, load, repeat, store, widen

TILTED = 8 * LEANINGS


class Samples(NamedTuple):
    """Pilot games, indexed [variable, group]: first the regressors, then one row to a score."""

    surprises: np.ndarray  # 8 for each head band, then the tilted ones; the whole game's scores
    outlooks: np.ndarray  # as the head ends; the scores after the head


def new_samples(head: int, scores: int, groups: int) -> Samples:
    rows = 8 * head + TILTED, OUTLOOK
    return Samples(*(np.zeros((regressors + scores, groups, LANES)) for regressors in rows))


@inner
def weighted(sums: np.ndarray, band: int, weights: np.ndarray, row: int, start: int) -> Lanes:
    """The dot product of `sums[band]` and `weights[row, start:]`."""
    total = repeat(0, weights)
    for i in range(sums.shape[1]):
        total += widen(load(sums, (band, i))) * weights[row, start + i]
    return total


@inner
def add_samples(samples: Samples, g: int, group: Group, head: int, scores: np.ndarray) -> None:
    surprises, outlooks = samples
    for k in range(OUTLOOK):
        store(outlooks, (k, g), widen(load(group.outlook, (head - 1, k))))
    for band in range(len(group.expected)):
        first = 8 * min(band, head - 1)  # later bands share the last coefficients
        for o in range(8):
            add(surprises, (first + o, g), widen(load(group.surprise, (band, o))))
        for k in range(TILTED):
            add(surprises, (8 * head + k, g), widen(load(group.tilted, (band, k))))
        for s in range(len(scores)):
            score = weighted(group.expected, band, scores, s, 0)
            add(surprises, (8 * head + TILTED + s, g), score)
            if band >= head:
                add(outlooks, (OUTLOOK + s, g), score)


@inner
def correction(group: Group, band: int, head: int, fit: np.ndarray, s: int) -> Lanes:
    """What is added to score `s` in `band`. Over all bands, its mean is zero whatever `fit` is."""
    change = 0 - weighted(group.surprise, band, fit, s, 8 * min(band, head - 1))
    change -= weighted(group.tilted, band, fit, s, 8 * head)
    if head - 1 <= band < len(group.outlook) - 1:  # credit the predicted remainder...
        change += weighted(group.outlook, band, fit, s, 8 * head + TILTED)
    if band >= head:  # ...and take it back from the games that go on
        change -= weighted(group.outlook, band - 1, fit, s, 8 * head + TILTED)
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


@register_jitable
def _regress(samples: np.ndarray, ridge: np.ndarray, fit: np.ndarray, start: int) -> None:
    products = np.zeros((len(samples), len(samples)))
    _cross_products(samples, np.empty((1, LANES)), products)
    for i in range(len(ridge)):
        products[i, i] += ridge[i]
    _solve(products, len(ridge))
    for s in range(len(fit)):
        for i in range(len(ridge)):
            fit[s, start + i] = products[len(ridge) + s, i]


@entry
def fit_corrections(samples: Samples, edges: np.ndarray, head: int, decay: float) -> np.ndarray:
    """The coefficients [score, regressor] of the surprises, and then of the outlook."""
    # The ridge is worth about one occurrence of an outcome. Without it, an outcome that the
    # pilot hardly saw could get any coefficient, and spoil the first game that does see it.
    controls = 8 * head + TILTED
    ridge, weight = np.empty(controls + OUTLOOK), 1.0
    for band in range(head):
        for o in range(8):
            ridge[8 * band + o] = weight * weight
        for _ in range(edges[band], edges[band + 1]):
            weight *= decay
    for i in range(8 * head, len(ridge)):
        ridge[i] = 0.25 if i < controls else max(weight * weight, 1e-12)
    fit = np.empty((len(samples.outlooks) - OUTLOOK, len(ridge)))
    _regress(samples.surprises, ridge[:controls], fit, 0)
    _regress(samples.outlooks, ridge[controls:], fit, controls)
    return fit
