"""The Bayesian player in plain numpy, on its full belief. Slow, short, and the tests' reference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from btft import markov
from btft.game import SWAP_SEATS, Game
from btft.strategies import Bayesian, Fixed, Strategy

#: Log beliefs closer than this are tied: rounding error must not choose between them.
TIE = 1e-9
MAX_HYPOTHESES = 10**7


class ImpossibleEvidence(ArithmeticError):
    """The player saw something to which every hypothesis still standing gave probability 0."""


class Learner:
    """A belief with one axis for each probability of the opponent: (p1, q1, p2, q2) by default."""

    def __init__(self, game: Game, player: Bayesian) -> None:
        shape = (player.grid,) * (2 * player.contexts)
        if player.grid ** len(shape) > MAX_HYPOTHESES:
            raise ValueError(
                f"grid must give the readable player at most {MAX_HYPOTHESES:_} hypotheses; "
                f"got {player.grid} on {len(shape)} axes"
            )
        self.game, self.player = game, player
        self.levels = np.arange(player.grid) / (player.grid - 1)
        self.axes = np.meshgrid(*[self.levels] * len(shape), indexing="ij", sparse=True)
        self.log_belief = np.zeros(shape)

    def likelihood(self, sigma: np.ndarray, state: int, action: int) -> np.ndarray:
        """Each hypothesis's chance of the evidence; `sigma` has this player's action first."""
        to_rich = np.array(self.game.transitions)
        arriving = sigma * (to_rich if state == 0 else 1 - to_rich)
        contexts = self.player.contexts
        total = np.zeros((1,) * self.log_belief.ndim)
        for outcome in range(8):
            # The opponent answers the last round as it looked from the other seat.
            entry = state * contexts + SWAP_SEATS[outcome] % contexts
            intended = self.axes[entry] if action == 0 else 1 - self.axes[entry]
            total = total + arriving[outcome] * self.game.executed(intended)
        return total

    def update(self, likelihood: np.ndarray) -> None:
        """Bayes' rule, in logarithms, with the largest belief held at 0."""
        prior = self.player.prior_weight * self.log_belief
        with np.errstate(divide="ignore"):
            posterior = prior + np.log(likelihood)
        if posterior.max() == -np.inf:
            if self.player.impossible == "undefined":
                raise ImpossibleEvidence
            posterior = prior
        self.log_belief = posterior - posterior.max()

    def modes(self) -> np.ndarray:
        """The most probable hypotheses, one to a row."""
        tied = np.flatnonzero(self.log_belief >= -TIE)
        return self.levels[np.transpose(np.unravel_index(tied, self.log_belief.shape))]

    def strategy(self, mode: np.ndarray) -> np.ndarray:
        """The 8 probabilities that it plays on adopting `mode`."""
        by_state = self.player.intended(mode).reshape(2, -1)
        return np.tile(by_state, 4 // self.player.contexts).ravel()


class Table:
    """Two players in one game, moved on by outcomes and modes that the caller chooses."""

    def __init__(self, game: Game, first: Strategy, second: Strategy) -> None:
        self.game = game
        self.sigma = markov.first_round(game, first.openings, second.openings)
        self.chances = self.sigma  # of the coming round, given the game so far
        self.earlier_sigma = self.sigma  # round 1 has no round before it, and uses its own
        self.last: int | None = None
        self.strategies: dict[int, np.ndarray] = {}
        self.learners: dict[int, Learner] = {}
        self.views = [list(range(8)), SWAP_SEATS]
        if isinstance(first, Bayesian) and isinstance(second, Bayesian) and second.shares_frame:
            self.views[1] = self.views[0]
        for seat, player in enumerate((first, second)):
            if isinstance(player, Fixed):
                self.strategies[seat] = np.array(player.probabilities)
            else:
                rule = np.array(game.transitions)[self.views[seat]]
                seen = game if game.symmetric else replace(game, transitions=rule)
                self.learners[seat] = Learner(seen, player)

    def observe(self, outcome: int) -> None:
        state, *actions = np.unravel_index(outcome, (2, 2, 2))
        for seat, learner in self.learners.items():
            if learner.player.likelihood == "marginal":
                before = self.earlier_sigma
            elif self.last is not None:
                before = np.eye(8)[self.last]
            else:
                continue
            evidence = int(state), int(actions[1 - seat])
            learner.update(learner.likelihood(before[self.views[seat]], *evidence))
        self.last = outcome

    def adopt(self, modes: dict[int, np.ndarray]) -> None:
        for seat, mode in modes.items():
            self.strategies[seat] = self.learners[seat].strategy(mode)
        matrix = markov.transition_matrix(self.game, self.strategies[0], self.strategies[1])
        self.earlier_sigma, self.sigma = self.sigma, self.sigma @ matrix
        self.chances = matrix[self.last]


@dataclass(frozen=True)
class Round:
    """What happened in a round, and each Bayesian seat's log belief and mode after it."""

    outcome: int
    log_beliefs: dict[int, np.ndarray]
    modes: dict[int, np.ndarray]


def play_rounds(
    game: Game, first: Strategy, second: Strategy, rounds: int, rng: np.random.Generator
) -> Iterator[Round]:
    """Play one game, a round at a time."""
    table = Table(game, first, second)
    for _ in range(rounds):
        outcome = int(rng.choice(8, p=table.chances))
        table.observe(outcome)
        modes = {seat: rng.choice(learner.modes()) for seat, learner in table.learners.items()}
        table.adopt(modes)
        beliefs = {seat: learner.log_belief for seat, learner in table.learners.items()}
        yield Round(outcome, beliefs, modes)
