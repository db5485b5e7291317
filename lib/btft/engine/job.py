"""What the engine is asked to simulate, in plain numbers."""

import hashlib
import itertools
import struct
from typing import NamedTuple

import numpy as np

#: The longest game that is played in single precision. See `Job.precision`.
SHORT_GAME = 128


class Seat(NamedTuple):
    """One player. Its chances of cooperating already include errors."""

    strategy: tuple[float, ...] = (0.0,) * 8  # of a fixed player
    played: tuple[float, float] = (0.0, 1.0)  # for an inferred 0 and an inferred 1
    grid: int = 0  # 0 for a fixed player
    contexts: int = 0  # probabilities per state in a hypothesis
    observed: bool = False  # conditions on the last actions, and not on σ
    misreads: bool = False  # reads σ from the other seat
    skips: bool = False  # ignores impossible evidence
    prior_weight: float = 1.0
    error: float = 0.0

    @property
    def table_size(self) -> int:
        return self.grid if self.observed else self.grid**self.contexts


_SEAT = np.dtype(
    [
        ("strategy", "f8", 8),
        ("played", "f8", 2),
        ("grid", "i8"),
        ("contexts", "i8"),
        ("observed", "?"),
        ("misreads", "?"),
        ("skips", "?"),
        ("prior_weight", "f8"),
        ("error", "f8"),
    ],
    align=True,
)


class Job(NamedTuple):
    """Estimate the mean of Σₙ decayⁿ⁻¹ · score[outcome of round n], for each of `scores`."""

    transitions: tuple[float, ...]
    first_round: tuple[float, ...]
    seats: tuple[Seat, Seat]
    scores: tuple[tuple[float, ...], ...]
    decay: float
    rounds: int
    trials: int | None
    seed: int

    @property
    def precision(self) -> type[np.floating]:
        """Single precision, with beliefs as products, or double, with beliefs as logarithms.

        Products are about three times as fast. They are safe while too few rounds are played
        for ties to drift apart or for a hypothesis that matters to underflow, which also takes
        a grid with inner points to fall back on and no rare errors. Sums of indices must stay
        below 2²⁴, which bounds the size of a table.
        """
        safe = self.rounds <= SHORT_GAME and all(
            seat.grid >= 4
            and seat.table_size <= 4096
            and seat.prior_weight == 1
            and not 0 < seat.error < 1e-3
            for seat in self.seats
            if seat.grid
        )
        return np.float32 if safe else np.float64

    def _dynamics(self) -> bytes:
        numbers = [*self.transitions, *self.first_round, self.decay]
        for seat in self.seats:
            numbers += [*seat.strategy, *seat.played, *seat[2:]]
        return struct.pack(f"<Q{len(numbers)}d", self.seed, *numbers)

    def fingerprint(self) -> bytes:
        """Every field, as bytes."""
        numbers = [self.rounds, self.trials or 0, *itertools.chain(*self.scores)]
        return self._dynamics() + struct.pack(f"<{len(numbers)}d", *numbers)

    def arrays(self) -> tuple[np.ndarray, np.ndarray, np.uint64]:
        """The kernel's arguments: the rule over σ₁, the seats, and the key of the streams."""
        rule = np.array([self.transitions, self.first_round], dtype=self.precision)
        key = int.from_bytes(hashlib.sha256(self._dynamics()).digest()[:8])
        return rule, np.array(list(self.seats), dtype=_SEAT), np.uint64(key)
