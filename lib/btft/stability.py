"""Evolutionary stability: which of a fixed strategy and a Bayesian player can invade the other."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from btft import checks
from btft.game import NEGLECTED_WEIGHT, Game
from btft.jobs import discounted_clock
from btft.matches import checked_sampling, exact_figures, simulate
from btft.sampling import STANDARD_ERRORS, Measured, redraw_payoffs, round_payoffs
from btft.strategies import Bayesian, Fixed, Reactive, reactive_grid

PHASES = ("bayesian", "reactive", "both", "mixed", "neutral", "undefined")
#: The phases in which a Bayesian population cannot be invaded.
RESISTED = ("bayesian", "both")
_EQUAL = 1e-9


def classify(
    rr: ArrayLike, rb: ArrayLike, br: ArrayLike, bb: ArrayLike, decimals: int | None = None
) -> np.ndarray:
    """The phase of each payoff matrix, by the conditions for an evolutionarily stable strategy.

    `rb` is what the fixed strategy earns against the Bayesian one, and so on.

    >>> classify(rr=[1, 3], rb=[1, 3], br=[2, 2], bb=2).tolist()
    ['bayesian', 'reactive']
    """
    return np.array(PHASES)[_phase_numbers(*_rounded((rr, rb, br, bb), decimals))]


def _rounded(payoffs: Iterable[ArrayLike], decimals: int | None) -> list[np.ndarray]:
    return [round_payoffs(payoff, decimals) for payoff in payoffs]


def _phase_numbers(rr: np.ndarray, rb: np.ndarray, br: np.ndarray, bb: np.ndarray) -> np.ndarray:
    # The sign of each resident's lead over a rare mutant of the other kind.
    b, r = (np.sign(lead) * (abs(lead) > _EQUAL) for lead in (bb - rb, rr - br))
    bayesian, reactive = (b > 0) | (b == 0) & (r < 0), (r > 0) | (r == 0) & (b < 0)
    tests = [bayesian & ~reactive, reactive & ~bayesian, bayesian & reactive, b < 0, b == 0]
    return np.where(np.isnan(b + r), 5, np.select(tests, range(5)))


def _resolved(table: pd.DataFrame, game: Game, decimals: int | None) -> np.ndarray:
    rr, rb, br, bb = (table[name].to_numpy() for name in ("rr", "rb", "br", "bb"))
    errors = [STANDARD_ERRORS * table[f"{name}_stderr"].to_numpy() for name in ("rb", "br", "bb")]
    if decimals is None:  # only the difference of rb and bb matters
        errors = [np.hypot(errors[0], errors[2]), errors[1], 0 * errors[2]]
    unplayed = NEGLECTED_WEIGHT * abs(game.payoffs).max()  # simulated games end; exact ones do not
    resolved = np.ones(len(table), dtype=bool)
    for signs in itertools.product((-1, 1), repeat=3):
        x, y, z = (sign * (error + unplayed) for sign, error in zip(signs, errors, strict=True))
        resolved &= classify(rr, rb + x, br + y, bb + z, decimals) == table["phase"].to_numpy()
    return resolved


def _checked_opponents(opponents: Any) -> list[Fixed]:
    allowed = "a list of Reactive or MemoryOne strategies, or of (p1, q1, p2, q2)"
    members = checks.items("opponents", opponents, allowed)
    if not members or any(isinstance(member, Bayesian) for member in members):
        raise checks.refusal("opponents", opponents, allowed)
    return [
        m if isinstance(m, Fixed) else Reactive(*checks.probabilities("an opponent", m, (4,)))
        for m in members
    ]


def phase_diagram(
    game: Game,
    player: Bayesian,
    grid: int = 6,
    opponents: Iterable[Any] | None = None,
    decimals: int | None = None,
    trials: int | None = None,
    seed: int = 0,
    *,
    self_trials: int | None = None,
) -> pd.DataFrame:
    """Classify each opponent against a Bayesian player, as in the paper's Figs. 2 to 4.

    Parameters
    ----------
    grid
        The opponents are all reactive strategies with this many values on each axis.
    opponents
        Fixed strategies to use instead of the grid.
    decimals
        Round the payoffs to this many decimals before comparing them; the paper uses 1. The
        table shows them unrounded.
    trials, seed
        As for :func:`play`.
    self_trials
        Another number of trials for the player against itself, whose error all rows share.

    Returns
    -------
    pandas.DataFrame
        A row per opponent. ``p1 q1 p2 q2`` (NaN for a memory-one opponent); the payoffs
        ``rr rb br bb``, each to the first-named player; ``rb_stderr br_stderr bb_stderr``;
        ``phase``, which says who is stable: bayesian, reactive, both, mixed, neutral or
        undefined; ``reactive_share`` of a mixed equilibrium, else NaN; ``resolved``, False where
        three standard errors could change the phase; ``opponent``, its name; and the
        ``covariance`` of rb and br.

    Examples
    --------
    >>> table = phase_diagram(Game("tau00"), Bayesian(), opponents=[(0, 0, 0, 0), (1, 1, 1, 1)])
    >>> table.phase.tolist()
    ['both', 'reactive']
    """
    trials, seed = checked_sampling(game, trials, seed)
    if not isinstance(player, Bayesian):
        raise checks.refusal("player", player, "a Bayesian strategy")
    decimals = checks.optional_whole("decimals", decimals, 0, checks.MAX_DECIMALS)
    self_trials = checks.optional_whole("self_trials", self_trials, 1, checks.MAX_TRIALS) or trials
    clock = discounted_clock(game)
    fixed = reactive_grid(grid) if opponents is None else _checked_opponents(opponents)

    (itself,) = simulate(game, [(player, player)], clock, self_trials, seed, random_seats=True)
    results = simulate(game, [(o, player) for o in fixed], clock, trials, seed, random_seats=True)
    table = pd.DataFrame(
        [o.entries if isinstance(o, Reactive) else (np.nan,) * 4 for o in fixed],
        columns=["p1", "q1", "p2", "q2"],
    )
    rr, bb = exact_figures(game, fixed, fixed)[0], itself.payoffs[0]
    rb, br, rb_stderr, br_stderr = np.transpose([(*r.payoffs, *r.stderr) for r in results])
    table = table.assign(
        rr=rr, rb=rb, br=br, bb=bb,
        rb_stderr=rb_stderr, br_stderr=br_stderr, bb_stderr=itself.stderr[0],
        phase=classify(rr, rb, br, bb, decimals),
    )  # fmt: skip
    w, x, y, z = _rounded((rr, rb, br, bb), decimals)
    mixed = table["phase"].to_numpy() == "mixed"
    table["reactive_share"] = (x - z) / np.where(mixed, x - z + y - w, np.nan)
    table["resolved"] = _resolved(table, game, decimals)
    table["opponent"] = [str(opponent) for opponent in fixed]
    table["covariance"] = [result.covariance for result in results]
    table.attrs["decimals"] = decimals
    return table


def count_phases(table: pd.DataFrame, phases: Iterable[str] = RESISTED) -> Measured:
    """How many rows of a phase diagram have one of `phases`, with a standard error.

    The error is the spread of the count when the payoffs are redrawn within their own errors.

    >>> table = phase_diagram(Game("tau00"), Bayesian(), grid=2)
    >>> count_phases(table).value
    10.0
    """
    wanted = [PHASES.index(checks.choice("each of phases", phase, PHASES)) for phase in phases]
    if table.empty:
        return Measured(0.0)
    rng, samples = np.random.default_rng(0), 200 if len(table) < 20_000 else 20
    rr, bb, bb_stderr = (table[name].to_numpy() for name in ("rr", "bb", "bb_stderr"))
    pairs = table[["rb", "br", "rb_stderr", "br_stderr", "covariance"]].to_numpy()
    rb, br = redraw_payoffs(pairs, samples, rng)
    bb = bb + bb_stderr * rng.normal(size=(samples, 1))  # one error, shared by every row
    payoffs = _rounded((rr, rb, br, bb), table.attrs.get("decimals"))
    counts = np.isin(_phase_numbers(*payoffs), wanted).sum(axis=1)
    value = table["phase"].isin([PHASES[i] for i in wanted]).sum()
    return Measured(float(value), float(counts.std(ddof=1)))
