"""The chain of residents: over time, in the long run, and the time between the two."""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from btft.engine.compiler import compiled
from btft.engine.lumping import kinds_of

# Work that takes a fraction of a second, after which Python can act on Ctrl-C.
_ROWS_PER_CALL, _ENTRIES_PER_CALL = 256, 2**20
_HALVINGS = 0.5 ** np.arange(128)  # the last is lost when it is added to 1
_NEGLIGIBLE = 1e-150  # a chance that is dropped, since its square would be a slow subnormal
#: The last generation in which the dropped chances are sure not to show.
LATEST = 1e130


@compiled
def _eliminate(digits: np.ndarray, powers: np.ndarray, start: int, stop: int) -> None:
    """Take states `start` down to `stop` + 1 out of the chain, whose rates are digits × 2^powers.

    Like logarithms these cannot underflow, and they are much quicker to add.
    """

    def halved(times: float) -> float:
        return _HALVINGS[np.uint32(min(times, len(_HALVINGS) - 1))]

    for k in range(start, stop, -1):
        top, leaving = powers[k, :k].max(), 0.0
        for j in range(k):
            leaving += digits[k, j] * halved(top - powers[k, j])
            digits[k, j], carry = math.frexp(digits[k, j])  # which keeps digits near 1
            powers[k, j] += carry
        for i in range(k):
            digit, carry = math.frexp(digits[i, k] / leaving)
            power = powers[i, k] - top + carry
            digits[i, k], powers[i, k] = digit, power
            for j in range(k):
                direct, by_k = powers[i, j], power + powers[k, j]
                higher = max(direct, by_k)
                kept = digits[i, j] * halved(higher - direct)
                digits[i, j] = kept + digit * digits[k, j] * halved(higher - by_k)
                powers[i, j] = higher


@compiled
def _log_weights(log_rates: np.ndarray) -> np.ndarray:
    """Put the states back in turn. Each weighs as much as flows into it from those before."""
    weights = np.full(len(log_rates), -np.inf)
    weights[0] = 0
    for k in range(1, len(log_rates)):
        for i in range(k):
            weights[k] = np.logaddexp(weights[k], weights[i] + log_rates[i, k])
    return weights


def long_run(log_fixation: np.ndarray, mutation: np.ndarray) -> np.ndarray:
    """The stationary distribution, by the Grassmann-Taksar-Heyman algorithm."""
    kinds = kinds_of(log_fixation, mutation)
    (arising,) = kinds.mutation.nonzero()  # any other kind is left sooner or later, for good
    log_rates = kinds.log_fixation[arising[:, None], arising] + np.log(kinds.mutation[arising])
    powers, fractions = np.divmod(log_rates / math.log(2), 1)
    digits = np.exp2(fractions)
    step = max(1, _ENTRIES_PER_CALL // digits.size)
    for k in range(len(digits) - 1, 0, -step):
        _eliminate(digits, powers, k, max(k - step, 0))
    weights = _log_weights(np.log(digits) + powers * math.log(2))
    distribution = np.zeros(len(kinds.mutation))
    distribution[arising] = np.exp(weights - weights.max())
    return kinds.by_strategy(distribution / distribution.sum())


@compiled
def _mend(powers: np.ndarray) -> None:
    """Rebuild each matrix's diagonal from the other entries.

    An entry near 1 cannot hold a tiny chance of leaving, and squaring would double its error.
    """
    matrices, size, _ = powers.shape
    for m in range(matrices):
        for i in range(size):
            leaving = 0.0
            for j in range(size):
                if j == i or powers[m, i, j] < _NEGLIGIBLE:
                    powers[m, i, j] = 0
                leaving += powers[m, i, j]
            powers[m, i, i] = max(1 - leaving, 0)


def doublings(log_fixation: np.ndarray, mutation: np.ndarray) -> Iterator[np.ndarray]:
    """R, R², R⁴ and so on, of one chain or of a stack of them."""
    power, size = np.ascontiguousarray(np.exp(log_fixation) * mutation), len(mutation)
    while True:
        _mend(power.reshape(-1, size, size))
        yield power
        if size <= _ROWS_PER_CALL:
            power = power @ power
        else:
            blocks = np.array_split(power, 1 + size // _ROWS_PER_CALL, axis=-2)
            power = np.concatenate([rows @ power for rows in blocks], axis=-2)


def over_time(log_fixation: np.ndarray, mutation: np.ndarray, times: np.ndarray) -> np.ndarray:
    """x(0) Rᵗ from the first strategy, as [time, strategy]. A stack of chains gives a stack."""
    kinds = kinds_of(log_fixation, mutation)
    frequencies = np.zeros((*log_fixation.shape[:-2], len(times), len(kinds.mutation)))
    frequencies[..., 0] = 1
    bits = np.arange(int(times.max()).bit_length())
    has_bit = (times >> bits[:, None]) & 1 == 1  # [binary digit, time]
    for chosen, power in zip(has_bit, doublings(kinds.log_fixation, kinds.mutation), strict=False):
        frequencies[..., chosen, :] = frequencies.compress(chosen, axis=-2) @ power
    return kinds.by_strategy(frequencies)


#: The share of the frequencies that may still be out of place, and the decades that we look.
TOLERANCE, LONGEST = 0.05, 100


@compiled
def _is_settled(frequencies: np.ndarray, limit: np.ndarray) -> bool:
    distance = 0.0
    for i in range(len(limit)):
        distance += abs(frequencies[i] - limit[i]) / 2
    return distance <= TOLERANCE


def settling_time(log_fixation: np.ndarray, mutation: np.ndarray, limit: np.ndarray) -> float:
    """The first generation, to 0.1%, in which the frequencies are within `TOLERANCE` of `limit`."""
    kinds = kinds_of(log_fixation, mutation)
    limit = np.bincount(kinds.kind_of, weights=limit)
    frequencies = np.zeros(len(limit))
    frequencies[0] = 1
    if _is_settled(frequencies, limit):
        return 0.0
    earlier: deque[tuple[float, np.ndarray]] = deque(maxlen=10)  # 10 binary digits make 0.1%
    for bit, power in enumerate(doublings(kinds.log_fixation, kinds.mutation)):
        if _is_settled(power[0], limit):
            break
        if 2.0**bit > 10.0**LONGEST:
            return math.inf
        earlier.appendleft((2.0**bit, power))
    time = 0.0  # the distance never grows, so the last unsettled time can be found bit by bit
    for steps, power in earlier:
        later = frequencies @ power
        if not _is_settled(later, limit):
            frequencies, time = later, time + steps
    return time + 1
