"""How close a Bayesian player's mode comes to its opponent's true strategy."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from btft import cache, checks, markov
from btft.engine.recorder import record
from btft.game import SWAP_SEATS, Game
from btft.jobs import flat_clock, make_job
from btft.matches import checked_sampling
from btft.progress import progress_bar
from btft.strategies import Bayesian, Fixed

MAX_RECORDED = 10**7  # games × rounds looked at


def _modes(
    game: Game, player: Bayesian, opponent: Fixed, rounds: np.ndarray, trials: int, seed: int
) -> np.ndarray:
    """The adopted modes as 8 probabilities, indexed [game, round, entry]."""
    job = make_job(game, player, opponent, flat_clock(int(rounds[-1])), trials, seed)
    key = cache.key("recorded modes", [job.fingerprint(), rounds.astype("<i8").tobytes()])
    modes = cache.read(key)
    if modes is None:
        with progress_bar("Recording", trials) as bar:
            recording = record(job, trials, rounds, bar.update)
        if recording is None:
            raise ValueError(f"{player} meets impossible evidence against {opponent}")
        modes = recording.modes[:, :, 0]
        cache.write(key, modes)
    entries = [0, 1, 0, 1, 2, 3, 2, 3] if player.model == "reactive" else list(range(8))
    return modes.reshape(trials, len(rounds), 8)[..., entries].astype(float)


def learning_curve(
    game: Game,
    player: Bayesian,
    opponent: Fixed,
    rounds: Iterable[int] = (1, 10, 100),
    trials: int = 512,
    seed: int = 0,
) -> pd.DataFrame:
    """Look at the mode after each of `rounds`, in `trials` games. The discount plays no part.

    Returns
    -------
    pandas.DataFrame
        Indexed by round. ``right`` is the share of games in which every entry of the mode is the
        grid point nearest to the truth. ``right_where_used`` and ``distance``, the mean absolute
        error of an entry, leave out the entries that the rule never calls on. Each column has a
        partner that ends in ``_stderr``.

    Examples
    --------
    >>> from btft import Reactive
    >>> curve = learning_curve(Game("tau10"), Bayesian(), Reactive(0.8, 0.2, 0.6, 0.4))
    >>> bool(curve.distance[100] < curve.distance[1])
    True
    """
    _, seed = checked_sampling(game, None, seed)
    if not isinstance(player, Bayesian) or not isinstance(opponent, Fixed):
        allowed = "a Bayesian and a fixed strategy"
        raise checks.refusal("player and opponent", (player, opponent), allowed)
    members = checks.items("rounds", rounds, "a list of rounds")
    checks.whole("the number of rounds", len(members), 1, MAX_RECORDED // 16)
    at = np.unique([checks.whole("each of rounds", n, 1, checks.MAX_ROUNDS) for n in members])
    trials = checks.whole("trials", trials, 2, MAX_RECORDED // len(at))
    errors = abs(_modes(game, player, opponent, at, trials, seed) - opponent.probabilities)
    right = errors <= 0.5 / (player.grid - 1) + 1e-6
    used = markov.used_entries(game)[SWAP_SEATS]
    # A reactive entry stands in two of the 8 places. Count it once.
    distinct = used.reshape(2, -1, player.contexts)
    shares = (distinct / np.maximum(distinct.sum(axis=1, keepdims=True), 1)).ravel()
    table = pd.DataFrame(index=pd.Index(at, name="round"))
    for name, values in (
        ("right", right.all(axis=2)),
        ("right_where_used", right[..., used].all(axis=2)),
        ("distance", errors @ shares / shares.sum()),
    ):
        table[name] = values.mean(axis=0)
        table[f"{name}_stderr"] = values.std(axis=0, ddof=1) / np.sqrt(trials)
    return table
