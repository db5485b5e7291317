"""What the engine is asked to simulate, in plain numbers."""

import hashlib
from typing import NamedTuple

import numpy as np

#: The longest game that is played in single precision. See `Job.precision`.
SHORT_GAME = 128


class Seat(NamedTuple):
    """One player. Its chances of cooperating already include errors."""

    strategy: tuple[float, ...] = (0.0,) * 8  # of a fixed player
    grid: int = 0  # 0 for a fixed player
    contexts: int = 0  # probabilities per state in a hypothesis
    observed: bool = False  # conditions on the last actions, and not on σ
    misreads: bool = False  # reads σ from the other seat
    skips: bool = False  # ignores impossible evidence
    prior_weight: float = 1.0
    played: tuple[float, float] = (0.0, 1.0)  # for an inferred 0 and an inferred 1
    error: float = 0.0


_SEAT = np.dtype(
    [
        ("strategy", "f8", 8),
        ("grid", "i8"),
        ("contexts", "i8"),
        ("observed", "?"),
        ("misreads", "?"),
        ("skips", "?"),
        ("prior_weight", "f8"),
        ("played", "f8", 2),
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
        a grid with inner points to fall back on and no rare errors.
        """
        safe = self.rounds <= SHORT_GAME and all(
            seat.grid >= 4 and seat.prior_weight == 1 and not 0 < seat.error < 1e-3
            for seat in self.seats
            if seat.grid
        )
        return np.float32 if safe else np.float64

    def arrays(self) -> tuple[np.ndarray, np.ndarray, np.uint64]:
        """The kernel's arguments: the rule over σ₁, the seats, and the key of the streams."""
        rule = np.array([self.transitions, self.first_round], dtype=self.precision)
        identity = repr((self.transitions, self.first_round, self.seats, self.decay, self.seed))
        key = int.from_bytes(hashlib.sha256(identity.encode()).digest()[:8])
        return rule, np.array(list(self.seats), dtype=_SEAT), np.uint64(key)
