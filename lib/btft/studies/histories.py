"""One game, round by round."""

import numpy as np
import pandas as pd

from btft.model import readable
from btft.model.bayesian import Strategy
from btft.model.game import OUTCOMES, Game, check_game
from btft.model.strategies import with_entries
from btft.values import checks
from btft.values.seeds import Seed, checked_seed

MAX_HISTORY = 10**6  # rounds


def history(
    game: Game, first: Strategy, second: Strategy, rounds: int = 20, seed: Seed = 0
) -> pd.DataFrame:
    """Play one game with the readable player, and show what happened.

    Returns
    -------
    pandas.DataFrame
        Indexed by round, from 1. The ``state`` is rich or poor. ``first_action`` and
        ``second_action`` are C or D, as they came out after any error. ``first_payoff`` and
        ``second_payoff`` are that round's, not discounted. A Bayesian player adds ``first_guess``
        or ``second_guess``: the strategy that it infers after the round, and acts on in the next.

    Examples
    --------
    >>> from btft import classic
    >>> table = history(Game.one_state(10), classic.TF2T, classic.ALLD, rounds=4)
    >>> "".join(table.first_action), table.second_payoff.tolist()
    ('CCDD', [10.0, 10.0, 0.0, 0.0])
    """
    check_game(game)
    rounds = checks.whole("rounds", rounds, 1, MAX_HISTORY)
    rng, payoffs = np.random.default_rng(checked_seed(seed)), game.payoffs
    rows: list[dict[str, object]] = []
    try:
        for played in readable.play_rounds(game, first, second, rounds, rng):
            state, actions = OUTCOMES[played.outcome].split()
            row = {
                "state": state,
                "first_action": actions[0],
                "second_action": actions[1],
                "first_payoff": payoffs[0, played.outcome],
                "second_payoff": payoffs[1, played.outcome],
            }
            for seat, guess in played.modes.items():
                row[("first_guess", "second_guess")[seat]] = with_entries(guess.tolist())
            rows.append(row)
    except readable.ImpossibleEvidence:
        raise ValueError(
            f"{first} against {second} meets impossible evidence in round {len(rows) + 1}; "
            'Bayesian(impossible="skip") ignores it'
        ) from None
    return pd.DataFrame(rows, pd.RangeIndex(1, rounds + 1, name="round"))
