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
# # A game that changes

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
seed = 0  # seed of the random numbers

# %% tags=["hide-input"]
import btft
import numpy as np
from btft.book.page import Page
from btft.game import OUTCOMES
from btft.plots import style
from btft.plots.diagrams import rule_figure

page = Page("game", globals())

# %% [markdown]
# Two herders share a pasture. When both hold back, the grass grows and restraint pays well. When
# one overgrazes, the pasture thins, and for a while there is less to gain from anything. **What
# does each earn, when today's actions decide tomorrow's game?**
#
# This chapter builds that setting, a *stochastic game* {cite:p}`shapley1953,hilbe2018`, and solves
# it exactly for players who follow fixed rules. The learning player of {cite:t}`patra2025` arrives
# in the next two chapters. You need only matrix multiplication and the idea of a Markov chain.
#
# ## Two donation games
#
# In each round, each of two players either cooperates (C) or defects (D). To cooperate is to pay a
# cost of 1 so that the other player receives a benefit. The benefit depends on the *state* of the
# resource: it is $r_1$ in the rich state $s^1$ and $r_2$ in the poor state $s^2$. The
# superscript names the state, and is not a power.
#
#
# In state $s^i$, the player who chooses the row earns
#
# $$
# \begin{array}{c|cc}
#  & \text{C} & \text{D} \\ \hline
# \text{C} & r_i - 1 & -1 \\
# \text{D} & r_i & 0
# \end{array}
# $$
#
# Whatever the other does, D earns 1 more than C. Yet if $r_i > 1$, both prefer mutual cooperation
# to mutual defection. That is a prisoner's dilemma. On this page $r_1$ is {glue:text}`r1` and $r_2$
# is {glue:text}`r2`.
#
# ## The rule that moves the state
#
# A *transition rule* gives the chance $\tau^i_{a\tilde a}$ that the next round is rich, when this
# one is in state $s^i$ and the players choose $a$ and $\tilde a$. A tilde marks the opponent. If it
# does not matter which of the two defected, six numbers are enough:
#
# $$
# \boldsymbol\tau = (\tau^1_{CC}, \tau^1_{CD}, \tau^1_{DD};\ \tau^2_{CC}, \tau^2_{CD}, \tau^2_{DD}).
# $$
#
# The paper studies three rules. In all of them the rich state lasts only while both cooperate. They
# differ in how the resource recovers, and are named after their last two entries.
#
# - $\tau_{00} = (1,0,0;1,0,0)$ recovers only if both cooperate.
# - $\tau_{10} = (1,0,0;1,1,0)$ recovers if at least one does.
# - $\tau_{11} = (1,0,0;1,1,1)$ recovers by itself, after a time-out of one round.
#
# {numref}`fig-rules` draws the rules that this page uses.

# %% tags=["hide-input"]
game = page.games[0]
page.glue(r1=f"{page.r1:g}", r2=f"{page.r2:g}", rule=style.label(game.rule))
page.glue(delta=f"{page.discount:g}", length=f"{1 / (1 - page.discount):.3g}")
page.glue(start=f"{page.start:g}", error=f"{page.error:g}")
page.figure(
    "rules",
    rule_figure(page.games),
    """The transition rules as state diagrams. Each arrow carries the pairs of actions that lead
    along it.""",
    alt="For each rule, a rich and a poor state joined by arrows labelled with pairs of actions.",
)

# %% [markdown]
# ## Reactive strategies
#
# A *reactive* player looks at two things: the state of the coming round, and what the opponent did
# in the last. In state $s^i$ it cooperates with probability $p^i$ after the opponent's C and $q^i$
# after the opponent's D. So $p$ measures reciprocity and $q$ forgiveness, and a strategy is written
# $(p^1, q^1; p^2, q^2)$.
#
# The four *pure* choices of $(p, q)$ have names: always defect, ALLD $= (0,0)$; always cooperate,
# ALLC $= (1,1)$; tit-for-tat, TFT $= (1,0)$; and anti-TFT $= (0,1)$. Thus (TFT;ALLC) means
# $(1,0;1,1)$.
#
# Round 1 has nothing to react to. Its state is rich with probability {glue:text}`start`, and each
# player *opens* with C or D at even odds. The library also lets every action misfire with a
# probability $\varepsilon$. The paper has no such errors, and on this page $\varepsilon$ is
# {glue:text}`error`.
#
# ## A chain with eight states
#
# A round has eight *outcomes* $\omega = (s^i, a, \tilde a)$: two states times four pairs of
# actions. Between reactive players, the last outcome is all that the next depends on. First the
# rule draws the new state. Then each player answers the other's last action, with the probabilities
# of that **new** state. The chance of going from $\omega$ to $\omega' = (s^j, a', \tilde a')$ is a
# product of three factors,
#
# $$
# M_{\omega\omega'} = P(s^j \mid s^i, a, \tilde a)\; P(a' \mid s^j, \tilde a)\;
# P(\tilde a' \mid s^j, a).
# $$ (eq-chain)
#
# Here is Eq. {eq}`eq-chain` as code. The rich state and C are numbered 0, the poor state and D are
# 1.

# %%
outcomes = list(np.ndindex(2, 2, 2))  # (state, my action, your action)


def chance(first_option, choice):
    return first_option if choice == 0 else 1 - first_option


def chain(game, me, you):
    mine, yours = (game.executed(np.reshape(s.entries, (2, 2))) for s in (me, you))
    M = np.empty((8, 8))
    for row, (_, a, b) in enumerate(outcomes):
        for column, (state, new_a, new_b) in enumerate(outcomes):
            M[row, column] = (
                chance(game.transitions[row], state)
                * chance(mine[state, b], new_a)
                * chance(yours[state, a], new_b)
            )
    return M


# %% [markdown]
# Let the row vector $\boldsymbol\sigma_n$ hold the chances of the eight outcomes in round $n$. Then
# $\boldsymbol\sigma_n = \boldsymbol\sigma_{n-1} M$.
#
# ## What a player earns
#
# After each round the game goes on with probability $\delta$, the *discount factor*. Here $\delta$
# is {glue:text}`delta`, so a game lasts $1/(1-\delta)$, or {glue:text}`length`, rounds on average.
# If $u_n$ is a player's expected gain in round $n$, its payoff per round is
#
# $$
# \pi = (1-\delta) \sum_{n=1}^\infty \delta^{n-1} u_n .
# $$ (eq-payoff)
#
# With $\mathbf u$ the column of that player's gains in the eight outcomes,
# $u_n = \boldsymbol\sigma_1 M^{n-1} \mathbf u$. The sum is a geometric series of matrices, so
#
# $$
# \pi = \bar{\boldsymbol\sigma}\,\mathbf u, \qquad
# \bar{\boldsymbol\sigma} = (1-\delta)\,\boldsymbol\sigma_1 (I - \delta M)^{-1}.
# $$ (eq-average)
#
# The vector $\bar{\boldsymbol\sigma}$ is the share of all rounds that end in each outcome. It gives
# two more figures that we will follow through the book: the *cooperation rate* $\gamma$, the share
# of actions that are C, and $\alpha$, the share of rounds that are rich. This is the paper's
# Appendix E.
#
# ## A worked example
#
# Under {glue:text}`rule`, let a fairly reciprocal player meet (TFT;ALLC). We solve Eq.
# {eq}`eq-average`, then ask the library.

# %%
me, you = btft.Reactive(0.8, 0.2, 0.6, 0.4), btft.Reactive(1, 0, 1, 1)
M, delta = chain(game, me, you), game.discount
sigma_1 = np.repeat([game.start, 1 - game.start], 4) / 4

average = (1 - delta) * sigma_1 @ np.linalg.inv(np.eye(8) - delta * M)
print("by hand: payoffs {:.3f} and {:.3f}".format(*game.payoffs @ average))

exact = btft.play(game, me, you)
print("library:", exact)

# %% [markdown]
# A formula deserves a check that does not use it. We play many games, action by action, and average
# Eq. {eq}`eq-payoff`.

# %%
rng, games = np.random.default_rng(page.seed), 20_000
mine, yours = (game.executed(np.reshape(s.entries, (2, 2))) for s in (me, you))


def draw(first_option):
    return (rng.random(games) >= first_option).astype(int)


state, a, b, earned = draw(game.start), draw(0.5), draw(0.5), np.zeros(games)
for n in range(game.horizon):  # later rounds carry next to no weight
    outcome = 4 * state + 2 * a + b
    earned += (1 - delta) * delta**n * game.payoffs[0, outcome]
    state = draw(np.take(game.transitions, outcome))
    a, b = draw(mine[state, b]), draw(yours[state, a])

# %% tags=["hide-input"]
simulated = btft.Measured(earned.mean(), earned.std(ddof=1) / games**0.5)
page.glue(simulated=f"{simulated}", exact=f"{btft.Measured(exact.payoffs[0])}")

sigmas = np.array([sigma_1 @ np.linalg.matrix_power(M, n) for n in range(20)])
figure, axes = style.panels(2, height=2.6, sharey=True)
for ax, name, part in zip(axes[:, 0], ("rich", "poor"), (0, 4), strict=True):
    for o, marker in enumerate("os^v", part):
        ax.plot(range(1, 21), sigmas[:, o], marker=marker, ms=4, label=OUTCOMES[o][-2:])
    ax.set(title=f"{name} state", xlabel="round $n$", xticks=[1, 5, 10, 15, 20])
axes[0, 0].set_ylabel(r"chance $\sigma_n$")
style.legend_below(figure, columns=4)
page.figure(
    "sigma",
    figure,
    f"""The chances of the eight outcomes, round by round, when {me} meets {you} under
    {style.label(game.rule)}. The first letter is the first player's action.""",
    alt="Eight curves of probability against the round, four for each state.",
)

# %% [markdown]
# The first player's simulated payoff is {glue:text}`simulated`, against the exact
# {glue:text}`exact`. Throughout the book, the number after ± is one standard error.
#
# {numref}`fig-sigma` shows the $\boldsymbol\sigma_n$ behind that payoff. The payoff weights the
# left end of these curves most, so the way a game starts matters.
#
# ## What the changing state does
#
# In one fixed state a defector always gains by meeting a cooperator. {numref}`tab-classics` asks
# whether that survives when defection can spoil the resource.

# %% tags=["hide-input"]
ALLC, ALLD, TFT = (btft.Reactive(p, q, p, q) for p, q in ((1, 1), (0, 0), (1, 0)))
pairs = {
    "ALLC against ALLC": (ALLC, ALLC),
    "ALLD against ALLC": (ALLD, ALLC),
    "ALLD against ALLD": (ALLD, ALLD),
    "TFT against TFT": (TFT, TFT),
}
settings = {style.label(g.rule): g for g in page.games}
settings["always rich"] = page.game("fixed", start=1)
rows = [
    {"rule": name} | {key: btft.play(g, *pair).payoffs[0] for key, pair in pairs.items()}
    for name, g in settings.items()
]
page.table("classics", rows, "Exact payoffs to the first-named strategy.", ".2f")
tempted = [row["ALLD against ALLC"] > row["ALLC against ALLC"] for row in rows]
page.remark(
    """When the state is always rich, ALLD earns more from ALLC than ALLC does. Under each of the
    three rules it earns less, because it spends about half its rounds, or more, in the poor state.
    The feedback through the resource removes the temptation. It does not make cooperation easy to
    start, though: two defectors earn next to nothing, and two TFT players, who copy each other's
    random openings for ever, earn less than half of what two cooperators do.""",
    tempted == [False, False, False, True],
    all(2 * row["TFT against TFT"] < row["ALLC against ALLC"] for row in rows[:-1]),
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Without a matrix, find what (ALLD;ALLD) earns against itself under $\tau_{00}$,
# with no errors.

# %% tags=["hide-cell", "solution"]
# Only the random opening earns anything: half the benefit of round 1's state, less half the cost.
benefit = page.start * page.r1 + (1 - page.start) * page.r2
print(f"by hand: {(1 - delta) * (benefit - 1) / 2:.4f}")
print(f"library: {btft.play(page.game('tau00', error=0), ALLD, ALLD).payoffs[0]:.4f}")

# %% [markdown]
# **Exercise 2.** Under $\tau_{00}$, one of a reactive player's four probabilities has no effect on
# any payoff. Which, and why?

# %% tags=["hide-cell", "solution"]
# A rich round follows only mutual cooperation, so nobody in it has a defection to answer: q1.
for q1 in 0, 0.5, 1:
    print(f"q1 = {q1}:", btft.play(page.game("tau00"), btft.Reactive(0.8, q1, 0.6, 0.4), you))

# %% [markdown]
# **Exercise 3.** Let the resource recover by itself with probability $x$, so that
# $\boldsymbol\tau = (1,0,0;1,x,x)$. How does ALLD's payoff against ALLC depend on $x$?

# %% tags=["hide-cell", "solution"]
# The faster the resource recovers, the more of the defector's rounds are rich.
for x in 0, 0.25, 0.5, 1:
    print(f"x = {x}:", btft.play(page.game((1, 0, 0, 1, x, x)), ALLD, ALLC))
