"""Control variates: learn from pilot games how much each surprise is worth.

The arithmetic is written out, because BLAS would round differently on different processors.
"""

import numpy as np
from numba.extending import register_jitable

from btft.engine.compiler import inner
from btft.engine.lanes import LANES, load, repeat, store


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
            for lane in range(LANES):
                products[i, j] += buffer[0, lane]


@inner
def _solve(products: np.ndarray, controls: int) -> None:
    """Cholesky's method. Each row after the first `controls` becomes its regression on them."""
    for i in range(len(products)):
        for j in range(min(i + 1, controls)):
            rest = products[i, j]
            for k in range(j):
                rest -= products[i, k] * products[j, k]
            products[i, j] = np.sqrt(rest) if i == j else rest / products[j, j]
    for i in range(controls, len(products)):
        for j in range(controls - 1, -1, -1):
            for k in range(j + 1, controls):
                products[i, j] -= products[k, j] * products[i, k]
            products[i, j] /= products[j, j]


@register_jitable
def regress(samples: np.ndarray, ridge: np.ndarray) -> np.ndarray:
    """Regress the last variables on the first `len(ridge)`. Read the result as [score, control]."""
    controls = len(ridge)
    products = np.zeros((len(samples), len(samples)))
    _cross_products(samples, np.empty((1, LANES)), products)
    for i in range(controls):
        products[i, i] += ridge[i]
    _solve(products, controls)
    return products[controls:]
