"""Translate a game and its players into a job for the engine."""

import functools
from typing import NamedTuple

import numpy as np

from btft import markov
from btft.engine.job import Job, Seat
from btft.game import SWAP_SEATS, Game
from btft.strategies import Bayesian, Fixed, Strategy


class Clock(NamedTuple):
    """How rounds are weighted: round n counts decayⁿ⁻¹, and the payoff is their sum × `scale`."""

    decay: float
    rounds: int
    scale: float

    @property
    def total(self) -> float:
        """The sum of the weights."""
        if self.decay == 1:
            return self.rounds
        return (1 - self.decay**self.rounds) / (1 - self.decay)


def discounted_clock(game: Game, rounds: int | None = None) -> Clock:
    if rounds is not None:
        return Clock(game.discount, rounds, (1 - game.discount) or 1 / rounds)
    # Standing in for an endless game, the weights must sum to 1. Otherwise a simulated player
    # earns a little less than an exact one for the same play, and strong selection notices.
    return Clock(game.discount, game.horizon, 1 / Clock(game.discount, game.horizon, 1).total)


def flat_clock(rounds: int) -> Clock:
    return Clock(1.0, rounds, 1 / rounds)


@functools.lru_cache(maxsize=4096)
def _seat(game: Game, player: Strategy, second: bool, faces_bayesian: bool) -> Seat:
    if isinstance(player, Fixed):
        # Opponents that differ only where the rule never looks become the same job.
        used = _used_entries(game, second)
        entries = zip(player.probabilities, used, strict=True)
        return Seat(tuple(game.executed(x) if wanted else 0.0 for x, wanted in entries))
    return Seat(
        grid=player.grid,
        contexts=player.contexts,
        observed=player.likelihood == "observed",
        misreads=second and faces_bayesian and player.shares_frame,
        skips=player.impossible == "skip",
        prior_weight=player.prior_weight,
        played=(game.executed(player.intended(0.0)), game.executed(player.intended(1.0))),
        error=game.error,
    )


@functools.lru_cache(maxsize=64)
def _used_entries(game: Game, second: bool) -> list[bool]:
    used = markov.used_entries(game)
    return (used[SWAP_SEATS] if second else used).tolist()


@functools.lru_cache(maxsize=64)
def _first_round(game: Game, first: tuple, second: tuple) -> tuple[float, ...]:
    return tuple(markov.first_round(game, first, second).tolist())


@functools.lru_cache(maxsize=64)
def _scores(game: Game, clock: Clock, pooled: bool) -> tuple[tuple[float, ...], ...]:
    payoffs = game.payoffs * clock.scale
    mean = payoffs.mean(axis=0)
    rates = np.array([markov.COOPERATION, markov.RICH]) / clock.total
    rows = np.array([*([mean, mean] if pooled else payoffs), *rates, mean])
    return tuple(map(tuple, rows.tolist()))


def make_job(
    game: Game,
    first: Strategy,
    second: Strategy,
    clock: Clock,
    trials: int | None,
    seed: int,
    pooled: bool = False,
) -> Job:
    """The scores are both payoffs, γ, α and the mean payoff. `pooled` gives both seats the mean."""
    seats = (
        _seat(game, first, False, isinstance(second, Bayesian)),
        _seat(game, second, True, isinstance(first, Bayesian)),
    )
    sigma, scores = (
        _first_round(game, first.openings, second.openings),
        _scores(game, clock, pooled),
    )
    return Job(game.transitions, sigma, seats, scores, clock.decay, clock.rounds, trials, seed)
