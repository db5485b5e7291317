"""Merge strategies that fare alike, so that the chain of residents has fewer states.

A rule often leaves entries unused: under tau00 the 256 memory-one strategies behave in 16 ways.
Strategies of one kind arise in fixed proportions and are replaced equally fast, so those
proportions hold at all times, and nothing is lost.
"""

from typing import NamedTuple

import numpy as np

_FEW = 32  # strategies, among which merging costs more than it saves
_DECIMALS = 8  # of a logarithm. Equal payoffs differ in their last bits, and βN magnifies that.


class Kinds(NamedTuple):
    """The first strategy is a kind of its own, since everyone starts with it."""

    log_fixation: np.ndarray  # [..., resident kind, mutant kind]
    mutation: np.ndarray  # [kind]
    kind_of: np.ndarray  # [strategy]
    part: np.ndarray  # [strategy]: how much of its kind it is

    def by_strategy(self, frequencies: np.ndarray) -> np.ndarray:
        """From frequencies whose last axis is the kind."""
        return frequencies[..., self.kind_of] * self.part


def kinds_of(log_fixation: np.ndarray, mutation: np.ndarray) -> Kinds:
    """Two strategies are alike if their rows agree, and their columns too."""
    size = len(mutation)
    if size <= _FEW:
        return Kinds(log_fixation, mutation, np.arange(size), np.ones(size))
    rounded = log_fixation.round(_DECIMALS) + 0.0  # the sum has no -0, whose bytes differ
    first_like: dict[bytes, int] = {}
    leader_of = [0]
    for i in range(1, size):
        fate = rounded[..., i, :].tobytes() + rounded[..., :, i].tobytes()
        leader_of.append(first_like.setdefault(fate, i))
    leaders, kind_of = np.unique(leader_of, return_inverse=True)
    arising = np.bincount(kind_of, weights=mutation)
    part = np.divide(mutation, arising[kind_of], out=np.zeros(size), where=mutation > 0)
    part[0] = 1
    return Kinds(log_fixation.take(leaders, -2).take(leaders, -1), arising, kind_of, part)
