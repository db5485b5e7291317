# ---
# jupyter:
#   jupytext:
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
# # The Bayesian player

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # how two Bayesian players read sigma: own or shared
trials = None  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers

# %% tags=["hide-input"]
import btft
import numpy as np
from btft import markov, published
from btft.book.page import Page
from btft.claims.model import LOOKS
from btft.plots import style
from btft.plots.beliefs import belief_figure, learning_figure
from btft.plots.diagrams import course_figure
from btft.plots.interactive import belief_player
from btft.readable import Learner, play_rounds

page = Page("bayesian_engine", globals())

# %% [markdown]
# Tit-for-tat copies the opponent's last *action*. **Bayesian tit-for-tat** (BTFT) tries to copy the
# opponent's *strategy*. It keeps a belief about what that strategy is, and always plays its current
# best guess. **Does the guess come right, and what happens when two such players meet?**
#
# ## One round of BTFT
#
# BTFT's hypotheses are the reactive strategies on a grid, with {glue:text}`belief_grid` equally
# spaced values for each probability. It starts with all of them equally probable, and opens with C
# or D at even odds. After each round $n$ it does three things.
#
# 1. **Update.** It multiplies its belief by [the likelihood](likelihood.ipynb) of the state and the
#    opponent's action, with weights from $\boldsymbol\sigma_{n-1}$. Round 1 has no earlier round,
#    so it uses $\boldsymbol\sigma_1$.
# 2. **Adopt.** It takes a mode of the belief as its own strategy. If several hypotheses tie, it
#    draws one at random, afresh in each round.
# 3. **Advance.** The next vector is $\boldsymbol\sigma_{n+1} = \boldsymbol\sigma_n M$, with $M$
#    built from the adopted strategy and the opponent's true one.
#
# The paper leaves some of this implicit, in particular the first update and the strategies that go
# into $M$. At the paper's parameters, our reading reproduces its self-play figures and the four
# [cases in which its update fails](corner_strategies.ipynb). Here is a whole game.


# %%
def one_game(game, player, opponent, rounds, rng):
    learner = Learner(game, player)  # holds the full belief, in logarithms
    sigma = before = chances = markov.first_round(game, player.openings, opponent.openings)
    for _ in range(rounds):
        outcome = rng.choice(8, p=chances)
        state, action = outcome // 4, outcome % 2  # the evidence
        learner.update(learner.likelihood(before, state, action))  # 1
        mode = rng.choice(learner.modes())  # 2
        M = markov.transition_matrix(game, learner.strategy(mode), opponent.probabilities)
        before, sigma, chances = sigma, sigma @ M, M[outcome]  # 3
        yield outcome, mode


# %% [markdown]
# This is `btft.readable` in miniature. Averages over many games come from a
# [compiled engine](method.ipynb), which the tests hold to the readable player.
#
# ## A worked example
#
# We let BTFT meet $(0.8, 0.2; 0.6, 0.4)$ under {glue:text}`rule`. The paper's Fig. 1 is a sketch of
# such a game. {numref}`fig-course` is a real one. (The single games on this page use a belief grid
# of {glue:text}`small`.)

# %%
game, opponent = page.games[0], btft.Reactive(0.8, 0.2, 0.6, 0.4)
small = page.player(grid=min(page.belief_grid, 11))
outcomes, modes = zip(
    *one_game(game, small, opponent, 10, np.random.default_rng(page.seed)), strict=True
)


# %% tags=["hide-input"]
def recorded(other, rounds):
    return list(play_rounds(game, small, other, rounds, np.random.default_rng(page.seed)))


course = recorded(opponent, 100)
assert list(outcomes) == [played.outcome for played in course[:10]]
page.glue(belief_grid=page.belief_grid, small=small.grid, rule=style.label(game.rule))
page.glue(
    first_state=("rich", "poor")[outcomes[0] // 4],
    first_action=("cooperates", "defects")[outcomes[0] % 2],
    first_mode=btft.Reactive(*modes[0]),
    last_mode=btft.Reactive(*course[-1].modes[0]),
)
page.figure(
    "course",
    course_figure(outcomes, np.array(modes), opponent.entries),
    """The paper's Fig. 1, from a real game. Above are the actions and the state of each round.
    Below is the strategy that BTFT adopts for the next round. Bold entries belong to the state that
    was just observed; grey ones can change only by a fresh draw among ties.""",
    alt="Ten rounds of actions and states, above a table of the four inferred probabilities.",
)

# %% [markdown]
# Round 1 is {glue:text}`first_state` and the opponent {glue:text}`first_action`. BTFT then adopts
# {glue:text}`first_mode`. Half of that guess is a blind draw, because the other state has not been
# seen yet. The other half rests on a single action, and the mode of so little evidence is usually
# extreme.
#
# {numref}`fig-beliefs` follows the same game further, and shows the two tables of which the belief
# is the product. After 100 rounds the mode is {glue:text}`last_mode`.

# %% tags=["hide-input"]
page.figure(
    "beliefs",
    belief_figure(course, (1, 3, 10, 30, 100), opponent),
    """BTFT's belief about the rich state (top) and the poor state (bottom), after five of the
    rounds of one game.""",
    alt="Two rows of five heat maps over p and q, with the mode and the truth marked.",
)
page.remark(
    """The belief first narrows to a ridge, and the mode can sit far from the truth along it. As the
    last chapter showed, evidence fixes a weighted average of $p$ and $q$ quickly, and their
    difference slowly. In the top row the ridge is exactly vertical, because this rule gives no
    evidence about $q^1$."""
)

# %% [markdown]
# ## Watch a belief form
#
# Choose an opponent and move the slider. Look for the moments when one unexpected action wipes out
# a corner or an edge of a table: a hypothesis that calls it impossible does not survive it.

# %% tags=["hide-input"]
others = [opponent, *(btft.Reactive(p, q, p, q) for p, q in ((1, 0), (1, 1), (0, 0)))]
page.chart("belief", belief_player({other: recorded(other, 40) for other in others}))

# %% [markdown]
# ## Does the mode find the truth?
#
# The paper says that the belief converges to the opponent's strategy. To see how fast, we play
# {glue:text}`watched` very long games against the same opponent, and look at the mode as they go. A
# mode counts as right if each entry is the grid point nearest to the truth.
# {numref}`fig-learning` and {numref}`tab-learning` give the result.

# %%
watched = int(np.clip(page.trials or 512, 16, 10_000))
curves = {
    style.label(g.rule): btft.learning_curve(g, page.player(), opponent, LOOKS, watched, page.seed)
    for g in page.games
}


# %% tags=["hide-input"]
def right(curve, n):
    return btft.Measured(curve["right"][n], curve["right_stderr"][n])


page.glue(watched=watched)
page.figure(
    "learning",
    learning_figure({name: {"BTFT": curve} for name, curve in curves.items()}, "right"),
    """Above, the share of games in which all four entries of the mode are right. Below, the mean
    error of the entries that the rule uses. Bands are one standard error.""",
    alt="Learning curves against the round, on a logarithmic axis up to ten thousand.",
)
rows = [
    {"rule": name} | {f"round {n}": right(curve, n) for n in (10, 100, 1000, 10_000)}
    for name, curve in curves.items()
]
page.table("learning", rows, "The share of games in which the mode is right.", ".1%")
page.remark(
    f"""Learning takes thousands of rounds, and the game lasts {page.window} on average. **In the
    rounds that decide its payoff, BTFT almost never knows its opponent's strategy.** It is better
    pictured as a player who returns the opponent's general level of cooperation, state by
    state.""",
    all(row["round 100"].value < 0.05 for row in rows),
)

# %% [markdown]
# Under $\tau_{00}$ there is a
# hard ceiling. A rich round always follows mutual cooperation, so the weight $w^1_D$ is 0, the
# likelihood never depends on $q^1$, and its values stay tied for ever. The mode can get $q^1$ right
# only by the luck of the draw.
#
# ## BTFT against itself
#
# When both players are Bayesian, each applies the same three steps, and $M$ is built from the two
# adopted strategies. But there is one $\boldsymbol\sigma$ and there are two seats, which allows two
# readings. We call them *frames*.
#
# - In the **own** frame, each player reads $\boldsymbol\sigma$ from its own seat, as the derivation
#   requires.
# - In the **shared** frame, both put the same $\boldsymbol\sigma$ into the same formula. One of
#   them then attaches $p$ and $q$ to the wrong player's action. Results are averaged over the two
#   seats.
#
# The paper's Appendix F reports $\gamma$ and $\alpha$ as plain averages over the first
# $1/(1-\delta)$ rounds. {numref}`tab-frames` does the same in both frames.

# %%
self_play = {
    (g.rule, frame): page.play(g, b, b, window=page.window)
    for g in page.games
    for frame in ("shared", "own")
    for b in [page.player(frame=frame)]
}

# %% tags=["hide-input"]
rows, misses = [], {"shared": [], "own": []}
for rule in page.rules:
    target = published.SELF_PLAY.get(rule) if page.same_model else None
    if target:
        rows.append(
            {"rule": style.label(rule), "source": "paper, App. F", "γ": target[0], "α": target[1]}
        )
    for name, missed in misses.items():
        out = self_play[rule, name]
        rates = {"γ": out.measured_cooperation, "α": out.measured_rich}
        rows.append(
            {
                "rule": style.label(rule),
                "source": f"{name} frame",
                **rates,
                "payoff": out.measured_payoffs[0],
            }
        )
        missed.append(abs(np.subtract((out.cooperation, out.rich), target or np.nan)).max())
page.table(
    "frames",
    rows,
    f"""BTFT against itself: γ and α over the first {page.window} rounds, and the discounted
    payoff.""",
)
page.remark(
    f"""In the shared frame all six published values are met to within {max(misses["shared"]):.3f}.
    In the own frame, $\\tau_{{00}}$ misses by as much as {misses["own"][0]:.3f}. That much is
    measured. From it we *infer* that the paper's simulation used the shared frame; we could not
    obtain its code. The chapters that reproduce the paper therefore use the shared frame and show
    the own frame beside it. The library's default is the own frame.""",
    max(misses["shared"]) < published.SELF_PLAY_TOLERANCE < misses["own"][0],
)

# %% [markdown]
# ## Sampling error and rounding
#
# Payoffs that involve BTFT have to be simulated. The paper averages $10^5$ games, so the standard
# error of a payoff is its spread from game to game divided by $\sqrt{10^5}$. Its Appendix C puts
# that error at about 0.1, and so rounds all payoffs to one decimal. {numref}`tab-errors` measures
# it.

# %% tags=["hide-input"]
rows = []
for g in page.games:
    for name, other in (str(opponent), opponent), ("BTFT", page.player()):
        out = page.play(g, page.player(), other)
        rows.append(
            {
                "rule": style.label(g.rule),
                "BTFT against": name,
                "payoff": out.measured_payoffs[0],
                "spread": out.spread[0],
                "error of 10⁵ games": out.spread[0] / 1e5**0.5,
                "the same ÷ (1 − δ)": out.spread[0] / 1e5**0.5 / (1 - page.discount),
            }
        )
page.table("errors", rows, "BTFT's payoff, its spread between games, and the error that follows.")
largest = max(row["error of 10⁵ games"] for row in rows)
page.remark(
    f"""The largest error here is {largest:.3f}, about a tenth of the published figure. The last
    column shows a likely cause: without the factor $1-\\delta$ in the payoff, the errors are of the
    published order. Rounding to one decimal can move a payoff by 0.05, which is several standard
    errors, so this book does not round unless you set `decimals`. The
    [next chapter](ess_phase_diagrams.ipynb) shows what rounding changes.""",
    0.005 < largest < 0.015,
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Exchange C with D, and rich with poor. Show that $\tau_{10}$ turns into itself.
# What follows for $\gamma$ and $\alpha$ in self-play, if round 1 is rich half the time? What does
# that say about the precision of Appendix F?

# %% tags=["hide-cell", "solution"]
# BTFT's prior and opening are symmetric too, so each game is as likely as its mirror image, and
# both rates are exactly 1/2. The paper's distance from 1/2 is a measure of its own error.
mirror = page.game("tau10", start=0.5)
print("its own mirror image:", mirror.transitions == tuple(1 - t for t in mirror.transitions[::-1]))
print("ours: ", page.play(mirror, page.player(), page.player(), window=page.window))
print("paper: γ = {}, α = {}".format(*published.SELF_PLAY["tau10"]))

# %% [markdown]
# **Exercise 2.** BTFT sets out to imitate its opponent. Against ALLC, does it earn as much as a
# second ALLC would?

# %% tags=["hide-cell", "solution"]
# Compare the two. Until BTFT has seen a state, it plays a random guess there.
allc = btft.Reactive(1, 1, 1, 1)
print("BTFT:", page.play(game, page.player(), allc))
print("ALLC:", btft.play(game, allc, allc))
