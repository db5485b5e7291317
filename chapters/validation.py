# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-all
#     custom_cell_magics: say,remark
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Checking the engine against other papers

# %% tags=["parameters", "hide-input"]
grid = 21  # values on each axis of the opponents' grid
trials = 2048  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers

# %% tags=["remove-input"]
import warnings

import numpy as np
from btft.plot import style
from btft_book.page import Page
from btft_book.page.tables import Markup

page = Page("validation", globals(), grid=21, trials=2048)

# %% [markdown]
# The book takes the engine where the paper did not go, with no published number to compare with.
# Does the same code reproduce numbers that others have published for other settings?
#
# Three sources test different parts of it. One has a Bayesian player but a single state. One has
# changing states, mistakes, memory-one strategies and frequent mutation. The third is a classic
# tournament. Each fixes its own game, so this page has no parameters for the game.
#
# ## A Bayesian player in one state
#
# In an earlier paper, Patra et al. (2023) put BTFT in an ordinary repeated game. The state never
# changes, so in our terms the rule is `fixed` and round 1 is rich. They used $r_1 = 10$, $\delta =
# 0.75$ and 11 levels for each probability.
#
# They also let the player shade what it infers. With *generosity* $g$, an entry $x$ of the mode is
# played as
#
# $$
# \begin{cases}
# x + g\,(1 - x) & \text{if } g > 0, \\
# x\,(1 + g) & \text{if } g < 0.
# \end{cases} \tag{1}
# $$
#
# We compare with seven opponents from [their data](https://github.com/ArunavaHub/BayesianStrategy).
# Those payoffs rest on $10^4$ games each, and self-play on 2601 times as many, so they have
# sampling errors of their own. We
# estimate those from the spread of our games, and measure each gap in units of the two errors
# combined. As before, $\pi_{RB}$ is the reactive player's payoff against the Bayesian one.

# %%
import btft
from btft import published

game = btft.Game.one_state(10, discount=0.75)
player = btft.Bayesian(grid=11)
print(btft.play(game, btft.Reactive(0.92, 0.66, 0.92, 0.66), player, seed=seed))

# %% tags=["hide-input"]
compared = {}  # (generosity, opponent, payoff): (theirs, ours)
for target in published.SINGLE_STATE:
    player = btft.Bayesian(grid=11, generosity=target.generosity)
    opponent = btft.Reactive(target.p, target.q, target.p, target.q)
    match = btft.play(game, opponent, player, seed=seed)
    itself = btft.play(game, player, player, seed=seed)
    n, pair = published.SINGLE_STATE_TRIALS, f"({target.p:g},{target.q:g})"
    for against, payoff, value, result, seat, games in (
        (pair, "RB", target.rb, match, 0, n),
        (pair, "BR", target.br, match, 1, n),
        ("itself", "BB", target.bb, itself, 0, n * published.SINGLE_STATE_RUNS),
    ):
        theirs = btft.Measured(value, result.spread[seat] / games**0.5)
        ours = result.measured_payoffs[seat]
        compared[target.generosity, against, payoff] = theirs, ours
rows = [
    {
        "generosity": f"{g:g}",
        "opponent": against,
        "payoff": Markup(f"$\\pi_{{{payoff}}}$"),
        "published": theirs,
        "ours": ours,
        "gap in errors": (ours - theirs).value / (ours - theirs).stderr,
    }
    for (g, against, payoff), (theirs, ours) in compared.items()
]
page.table(
    "single-state",
    rows,
    """Our payoffs at full precision, beside those of Patra et al. (2023), which we multiplied by
    1 − δ. Self-play is in the own frame.""",
    {"gap in errors": "+.1f"},
)
worst = max(abs(row["gap in errors"]) for row in rows)

# %% language="say"
# The largest of the {{ len(rows) }} gaps in @tab-single-state is {{ worst:.1f }} standard errors.

# %% language="say"
# @fig-single-state redraws that paper's kind of phase diagram, over $p$ and $q$, for three players
# and two benefits.

# %% tags=["hide-input"]
levels = np.linspace(0, 1, grid)
opponents = [(p, q, p, q) for p in levels for q in levels]
players = {"stingy": -0.3, "plain": 0, "generous": 0.5}
# Every cell shares the error of self-play, so that one match gets more games.
self_trials = trials and max(trials, min(16 * trials, 100_000))
sampling = {"trials": trials, "self_trials": self_trials, "seed": seed}

diagrams, shares = {}, {}
for r in 2, 10:
    one_state = btft.Game("fixed", (r, 1.5), discount=0.75, start=1)  # r2 is unused
    for name, g in players.items():
        player = btft.Bayesian(grid=11, generosity=g)
        table = btft.phase_diagram(
            one_state, player, opponents=opponents, **sampling
        )
        shares[r, name] = share = btft.count_phases(table) / len(table)
        diagrams[f"{name}\nat $r$ = {r}\nresists {share.value:.0%}"] = table
figure = btft.plot.phases(diagrams)
page.figure(
    "single-state",
    figure,
    f"""Phases in a single state at δ = 0.75, for generosity −0.3, 0 and 0.5, with {grid} values of
    p and of q. A dot marks a cell that three standard errors could change.""",
    alt="Six square phase diagrams over p and q.",
    point="Stinginess resists the most at a low benefit, and generosity at a high one.",
)
page.data(
    "single-state-areas",
    [{"benefit": r} | {name: shares[r, name] for name in players} for r in (2, 10)],
)

# %% language="remark"
# As in that paper's summary, the stingy player resists the most when the
# benefit is low, and the generous one when it is high.
# check: all((shares[r, best] - shares[r, name]).sign() > 0
#     for r, best in ((2, "stingy"), (10, "generous")) for name in players if name != best)

# %% [markdown]
# ## Memory-one strategies in changing states
#
# Kleshnina et al. (2023) ask what it is worth to know the state. Their players are *memory-one*:
# they answer both actions of the last round, and so have four probabilities in each state. They
# compare evolution among all 256 pure ones with evolution among the 16 that act alike in both
# states. The numbers below are from the data that they published, in
# `github.com/kleshnina/stochgames_info`.
#
# Their process is [the one we use](inf_evolution.ipynb), with $N = 100$ and $\beta = 10$, and they
# report its long run. The benefits are 1.8 and 1.3, mistakes have probability 0.01, and
# there is no discounting. Nothing is sampled, so agreement should be to many digits.

# %%
game = btft.Game("tau11", (1.8, 1.3), discount=1, error=0.01)
run = btft.evolve(game, btft.pure_memory_one(), population=100, selection=10)
print(f"{run.stationary_cooperation:.9f}")

# %% [markdown]
#
# Their data also have a discounted game, with $\delta = 0.9$. **Its data file does not record
# the parameters. We found them by matching:** mistakes have probability 0.02, round 1 is
# rich, and each strategy comes twice, opening with C and with D. So this is a weaker test than one
# that was fixed beforehand, although three such choices could hardly fit four long numbers by
# accident.


# %% tags=["hide-input"]
def informed_and_blind(pool):
    """A blind strategy has the same four entries in both states."""
    blind = [s for s in pool if s.probabilities[:4] == s.probabilities[4:]]
    return pool, blind


pure = btft.pure_memory_one()
twice = [btft.MemoryOne(s.probabilities, x) for s in pure for x in (0, 1)]

exact = {}  # (discount, rule, strategies): (theirs, ours)
for delta, epsilon, pools, figures in (
    (1, 0.01, informed_and_blind(pure), published.INFORMATION),
    (0.9, 0.02, informed_and_blind(twice), published.INFORMATION_DISCOUNTED),
):
    for rule, targets in figures.items():
        game = btft.Game(rule, (1.8, 1.3), delta, start=1, error=epsilon)
        for pool, target in zip(pools, targets, strict=True):
            run = btft.evolve(game, pool, population=100, selection=10)
            exact[delta, rule, len(pool)] = target, run.stationary_cooperation.value
page.table(
    "information",
    [
        {
            "δ": f"{delta:g}",
            "rule": style.label(rule),
            "strategies": size,
            "published": theirs,
            "ours": round(ours, 9),
        }
        for (delta, rule, size), (theirs, ours) in exact.items()
    ],
    """Long-run cooperation, beside the values of Kleshnina et al. (2023). The parameters of the
    discounted rows were found by matching.""",
    ".9f",
)
agree = sum(abs(ours - theirs) < 1e-9 for theirs, ours in exact.values())


def so_many(count, total):
    return f"all {total}" if count == total else f"{count} of the {total}"


# %% language="say"
# In @tab-information, {{ so_many(agree, len(exact)) }} numbers agree to $10^{-9}$.

# %% [markdown]
# ## Frequent mutation
#
# The same authors simulated populations in which strangers are not rare. A player who revises its
# strategy takes a random one with probability $\mu$, and otherwise imitates. [When does thinking
# pay?](thinking.ipynb) explains that process, and `btft.imitate` runs it.
#
# **These data do not record their parameters either.** We found by matching that they are those of
# the undiscounted game above. Its numbers are simulated, and we take them to be good to
# about 0.02. Each of our runs starts from ALLD, and lasts long enough for $10^5$ strangers.

# %% tags=["hide-input"]
warnings.simplefilter("ignore", btft.NotMixedWarning)  # the table reports it

simulated = {}  # (rule, mutation rate, strategies): (theirs, our runs)
for (rule, mu), targets in published.INFORMATION_MUTATING.items():
    game = btft.Game(rule, (1.8, 1.3), discount=1, error=0.01)
    options = {"mutation_rate": mu, "steps": round(10**5 / mu), "runs": 8}
    for pool, target in zip(informed_and_blind(pure), targets, strict=True):
        run = btft.imitate(game, pool, seed=seed, **options)
        simulated[rule, mu, len(pool)] = target, run
page.table(
    "mutation",
    [
        {
            "rule": style.label(rule),
            "μ": f"{mu:g}",
            "strategies": size,
            "published": theirs,
            "ours": run.cooperation,
            "forgot the start": run.mixed,
        }
        for (rule, mu, size), (theirs, run) in simulated.items()
    ],
    """Mean cooperation under frequent mutation, beside the values of Kleshnina et al. (2023), whose
    parameters were found by matching. The last column says whether our runs had forgotten their
    start, in every strategy's share as well as in cooperation.""",
)
tolerance = published.INFORMATION_MUTATING_TOLERANCE
gaps = [abs(run.cooperation - theirs) for theirs, run in simulated.values()]
close = sum((gap - tolerance).sign() <= 0 for gap in gaps)

# %% language="say"
# The largest gap in @tab-mutation is {{ max(gaps):±.3f }}. Allowing for our own error,
# {{ so_many(close, len(gaps)) }} numbers are within {{ tolerance }} of the published ones.

# %% language="say"
# ## A tournament
#
# The Axelrod library (Knight et al., 2016) is the usual tool for tournaments in one state. We
# replay one of its version 4.13.1: eight players, 200 rounds and no mistakes. The payoffs after CC,
# CD, DC and DD are 3, 0, 5 and 1. A player's score is its mean per round against the seven others.
# @tab-tournament compares them.

# %%
entrants = {
    "Defector": btft.classic.ALLD,
    "Bully": btft.Reactive(0, 1, 0, 1, opening=0),
    "Tit For Tat": btft.classic.TFT,
    "Alternator": btft.Automaton(
        True, lambda kind, rich: kind, lambda kind, *_: not kind
    ),
    "Suspicious Tit For Tat": btft.Reactive(1, 0, 1, 0, opening=0),
    "Anti Tit For Tat": btft.Reactive(0, 1, 0, 1, opening=1),
    "Win-Stay Lose-Shift": btft.classic.WSLS,
    "Cooperator": btft.classic.ALLC,
}
game = btft.Game.one_state(published.AXELROD_PAYOFFS, discount=1)
scores = {}
for name, entrant in entrants.items():
    others = [other for other in entrants.values() if other is not entrant]
    earned = [
        btft.play(game, entrant, other, rounds=published.AXELROD_ROUNDS).payoffs[0]
        for other in others
    ]
    scores[name] = sum(earned) / len(earned)

# %% tags=["hide-input"]
page.table(
    "tournament",
    [
        {"player": n, "Axelrod library": published.AXELROD[n], "ours": x}
        for n, x in scores.items()
    ],
    "Scores in the tournament, beside those of the Axelrod library (Knight et al., 2016).",
    ".5f",
)
same_scores = sum(
    abs(x - published.AXELROD[name]) < 5e-6 for name, x in scores.items()
)
everything = worst < 3 and (agree, close, same_scores) == (
    len(exact),
    len(gaps),
    len(scores),
)

# %% tags=["opening"] language="say"
# **Our code {{ "reproduces" if everything else "does not quite reproduce" }} the numbers that we
# tried from two other papers and a tournament library.** Of {{ len(exact) + len(scores) }} exact
# results, {{ agree + same_scores }} agree to every digit shown. The largest gap in
# {{ len(compared) }} simulated payoffs is {{ worst:.1f }} standard errors, and in {{ len(gaps) }}
# simulated levels of cooperation it is {{ max(gaps):±.3f }}. For
# {{ len(gaps) + 2 * len(published.INFORMATION_DISCOUNTED) }} of all these numbers we had to find
# the parameters by matching.

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** In one state, what does plain BTFT earn against itself? Use the symmetry between C
# and D.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The openings are fair coins and the first belief is uniform, so every game is as likely as the one
# with C and D exchanged. Half of all actions are therefore C. Each C costs its player 1 and gives
# the other $r$, so the payoff is $(r - 1)/2$, which here is 4.5.

# %% tags=["solution"]
game, player = btft.Game.one_state(10, discount=0.75), btft.Bayesian(grid=11)
print(btft.play(game, player, player, seed=seed))

# %% [markdown]
# **Exercise 2.** The paper that this book reproduces fits the shared frame. Does the earlier paper?
# Try the stingy player against itself.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# No. Plain BTFT cannot tell the frames apart here, since Exercise 1 holds in both. The stingy
# player can, and the published payoff is that of the own frame.

# %% tags=["solution"]
theirs = next(row.bb for row in published.SINGLE_STATE if row.generosity == -0.3)
for frame in "own", "shared":
    player = btft.Bayesian(grid=11, generosity=-0.3, frame=frame)
    gap = btft.play(game, player, player, seed=seed).measured_payoffs[0] - theirs
    print(f"{frame} frame, less the published payoff: {gap:+.3f}")
