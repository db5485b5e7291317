"""What the engine is asked to simulate, in plain numbers."""

import hashlib
import itertools
import struct
from typing import NamedTuple

import numpy as np

#: The longest games whose beliefs can be kept as products, in single and in double precision.
SHORT_GAME, MEDIUM_GAME = 128, 1100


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
    logarithms: bool = False  # how the belief is kept; `Job.arrays` decides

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
        ("logarithms", "?"),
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

    def needs_logarithms(self, seat: Seat) -> bool:
        """Products are faster, and safe while no hypothesis that matters can underflow.

        That takes a game that is not too long, and inner grid points to fall back on when the
        evidence rules out a leader at the edge.
        """
        return self.rounds > MEDIUM_GAME or seat.grid < 4 or seat.prior_weight < 1

    @property
    def precision(self) -> type[np.floating]:
        """Single precision is twice as fast, and safe while ties have no time to drift apart.

        It also needs errors that are not too rare to register, and sums of indices below 2²⁴.
        """
        double = self.rounds > SHORT_GAME or any(
            self.needs_logarithms(seat) or seat.table_size > 4096 or 0 < seat.error < 1e-3
            for seat in self.seats
            if seat.grid
        )
        return np.float64 if double else np.float32

    def _dynamics(self) -> bytes:
        """What picks the random streams. Jobs that differ only otherwise play the same games."""
        numbers = [*self.transitions, *self.first_round, self.decay]
        for seat in self.seats:
            numbers += [*seat.strategy, *seat.played, seat.grid, seat.contexts, seat.observed]
            numbers += [seat.misreads, seat.prior_weight, seat.error]
        return struct.pack(f"<Q{len(numbers)}d", self.seed, *numbers)

    def fingerprint(self) -> bytes:
        """Every field, as bytes."""
        numbers = [self.rounds, self.trials or 0, *itertools.chain(*self.scores)]
        numbers += [seat.skips for seat in self.seats]
        return self._dynamics() + struct.pack(f"<{len(numbers)}d", *numbers)

    def arrays(self) -> tuple[np.ndarray, np.ndarray, np.uint64]:
        """The kernel's arguments: the rule over σ₁, the seats, and the key of the streams."""
        rule = np.array([self.transitions, self.first_round], dtype=self.precision)
        key = int.from_bytes(hashlib.sha256(self._dynamics()).digest()[:8])
        seats = [seat._replace(logarithms=self.needs_logarithms(seat)) for seat in self.seats]
        return rule, np.array(seats, dtype=_SEAT), np.uint64(key)
