"""The results that the claims are judged on, at the paper's parameters."""

import functools

import pandas as pd

import btft

RULES = ("tau00", "tau10", "tau11")
BTFT = btft.Bayesian(frame="shared", impossible="skip")
#: BTFT's mutation weight beside 8 strategies of weight 1: the paper's rates ½ and 1/9.
OFTEN, EVENLY = 8, 1
WINDOW = 10


class Evidence:
    """Each result is computed when first asked for. `decimals=1` rounds as the paper does."""

    def __init__(self, seed: int, decimals: int | None) -> None:
        self.seed, self.decimals = seed, decimals
        self.diagram = functools.cache(self._diagram)
        self.corners = functools.cache(self._corners)
        self.run = functools.cache(self._run)

    def _diagram(self, rule: str) -> pd.DataFrame:
        return btft.phase_diagram(btft.Game(rule), BTFT, decimals=self.decimals, seed=self.seed)

    def pure(self, rule: str) -> pd.DataFrame:
        table = self.diagram(rule)
        return table[table[["p1", "q1", "p2", "q2"]].isin([0, 1]).all(axis=1)]

    def _corners(self, rule: str) -> pd.DataFrame:
        return btft.phase_diagram(
            btft.Game(rule),
            btft.Bayesian(frame="shared", impossible="undefined"),
            opponents=btft.reactive_grid(2, opening="standard"),
            decimals=self.decimals,
            seed=self.seed,
        )

    def evolve(self, game: btft.Game, pool: list, mutation: list | None = None) -> btft.Evolution:
        return btft.evolve(
            game, pool, mutation=mutation, window=WINDOW, seed=self.seed, decimals=self.decimals
        )

    def _run(self, rule: str, weight: int) -> btft.Evolution:
        """Fig. 5's process, with this mutation weight for BTFT. At 0, BTFT is left out."""
        if not weight:
            return self.evolve(btft.Game(rule), btft.selfish_pool())
        return self.evolve(btft.Game(rule), [*btft.selfish_pool(), BTFT], [1] * 8 + [weight])


def pick(table: pd.DataFrame, *entries: float) -> pd.DataFrame:
    """The row of the opponent (p1, q1, p2, q2)."""
    return table[(table[["p1", "q1", "p2", "q2"]].to_numpy() == entries).all(axis=1)]
