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
# # A player who uses only what it saw

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 6  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # own or shared; the appendix on our readings explains it
trials = 512  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
from btft.plot import style
from btft_book.drawings.differences import difference_figure
from btft_book.page import Page
from btft_book.page.wording import horizons, horizons_caption

page = Page("complete_information", globals(), frame="own", trials=512)

# %% [markdown]
# As we read the paper, its player weighs evidence with $\boldsymbol\sigma$, which depends on the
# strategy that it is trying to learn. No real herder could compute that. Meanwhile it ignores
# something that any herder knows: what it did in the last round. The paper's discussion suggests a
# player with complete information. Does one who uses only what it saw learn faster, resist more
# invaders and cooperate more?
#
# ## The observed likelihood
#
# If you know your last action $a$, there is nothing to average. In
# [the likelihood](likelihood.ipynb), put the outcome that really happened in place of
# $\boldsymbol\sigma_{n-1}$. One of the two weights becomes 0, and the other is the same for every
# hypothesis. Up to that factor,
#
# $$
# P(s^i, C \mid h) = \begin{cases} p^i & \text{if you played C,} \\
# q^i & \text{if you played D,} \end{cases}
# $$
#
# and one minus that for a D. We call this the *observed* likelihood, and the paper's the *marginal*
# one. It is what we used for our first update by hand, and what the player on the
# [front page](index.ipynb) uses against you.
#
# Each observation now bears on one probability, so the belief is a product of four small tables. If
# a situation has led to $k$ cooperations and $m$ defections, its table is $x^k (1-x)^m$, which
# peaks near $k/(k+m)$. The observed player simply counts.
#
# ## A worked example
#
# Suppose that in rich rounds the opponent answered your C with C, C, C and D, and your D with D.

# %%
import btft
import numpy as np

x = np.linspace(0, 1, 6)
for name, k, m in ("p1", 3, 1), ("q1", 0, 1):
    print(name, "is most probably", x[np.argmax(x**k * (1 - x) ** m)].round(1))

# %% [markdown]
# The observed player sees a reciprocator. The marginal player sees three Cs in five, with little to
# tell $p^1$ from $q^1$.
#
# ## Two changes, so three players
#
# The observed player differs from the paper's in a second way. The opponent's opening answers no
# action of yours, so there is nothing to count, and it enters round 2 with a blind guess. The
# paper's player reads round 1 as evidence. To tell the two changes apart we need a player in
# between, who keeps the marginal likelihood and *discards round 1*.
# Self-play is in [the own frame](conventions.ipynb) by default, so
# BTFT's numbers differ a little from those of the first chapters.

# %%
# It skips evidence that it held impossible.
usual = {"grid": belief_grid, "frame": frame, "impossible": "skip"}
players = {
    "marginal": btft.Bayesian(**usual),
    "round 1 discarded": btft.Bayesian(**usual, reads_opening=False),
    "observed": btft.Bayesian(**usual, likelihood="observed"),
}

# %% language="say"
# ## Does it learn faster?
#
# @fig-two-learners sets all three against $(0.8, 0.2; 0.6, 0.4)$. We judge only the entries that
# can come up in play. @tab-mode-errors takes the mean error over a coarse grid of opponents as
# well, so that nothing rests on one of them.

# %% tags=["hide-input"]
games = {rule: page.game(rule) for rule in rules}
opponent = btft.Reactive(0.8, 0.2, 0.6, 0.4)
generous = btft.generous_tft()  # the control
watched = int(np.clip(trials or 512, 16, 10_000))  # games
looks = [1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 3000]
curves = {
    rule: {
        name: btft.learning_curve(game, player, opponent, looks, watched, seed)
        for name, player in players.items()
    }
    for rule, game in games.items()
}


def mean_error(game, player, opponents, count):
    """Of an entry of the mode, after 10 and after 100 rounds."""
    curve = btft.learning_curve(game, player, opponents, [10, 100], count, seed)
    return {
        n: btft.Measured(curve["distance"][n], curve["distance_stderr"][n])
        for n in (10, 100)
    }


coarse = btft.reactive_grid(min(grid, 3))
errors = {
    (rule, name): mean_error(game, player, coarse, 32)
    for rule, game in games.items()
    for name, player in players.items()
}
faster = all(
    (errors[rule, name][n] - errors[rule, "observed"][n]).sign() > 0
    for rule in rules
    for name in ("marginal", "round 1 discarded")
    for n in (10, 100)
)
page.figure(
    "two-learners",
    btft.plot.learning(curves, column="right_where_used"),
    f"""The fraction of games against {opponent} in which the mode is right, and its mean error.
    Bands are one standard error.""",
    alt="Three learning curves in each panel, against the round on a logarithmic axis.",
    point="The observed player learns faster.",
)
page.table(
    "mode-errors",
    [
        {"rule": style.label(rule), "player": name}
        | {f"round {n}": e for n, e in found.items()}
        for (rule, name), found in errors.items()
    ],
    f"The mean error of an entry of the mode, over {len(coarse)} opponents.",
)
gains = [
    errors[r, "marginal"][n] - errors[r, "observed"][n]
    for r in rules
    for n in (10, 100)
]

# %% language="remark"
# On every pasture the observed player is closer to the truth than both others, at round 10 and at
# round 100.
# check: faster
# found: Its mean error is lower than the paper's player's by {{ span(gains) }}.

# %% language="say"
# ## Does it resist more?
#
# @fig-two-diagrams shows where the [phase diagrams](ess_phase_diagrams.ipynb) of the marginal and
# the observed player differ. @tab-two-players counts for all three, beside what each earns against
# itself. That payoff is the bar which an invader has to clear.

# %% tags=["hide-input"]
diagrams = {
    (rule, name): page.phase_diagram(game, resident)
    for rule, game in games.items()
    for name, resident in (players | {"generous TFT": generous}).items()
}
pairs = {
    style.label(r): (diagrams[r, "marginal"], diagrams[r, "observed"])
    for r in rules
}
page.figure(
    "two-diagrams",
    difference_figure(pairs, ("the marginal player", "the observed player")),
    """The opponents that one player resists and the other does not. Dots mark the cells that three
    standard errors could give another colour.""",
    alt="For each rule, a nested grid of grey and white cells, with a coloured border.",
    point="The observed player gives up a strip along the border.",
)
resists = {
    key: btft.count_phases(table) / grid**4 for key, table in diagrams.items()
}
earns = {
    key: btft.Measured(t["bb"][0], t["bb_stderr"][0]) for key, t in diagrams.items()
}
page.table(
    "two-players",
    [
        {
            "rule": style.label(rule),
            "player": name,
            "resists": resists[rule, name],
            "payoff against itself": earns[rule, name],
        }
        for rule, name in diagrams
    ],
    f"The fraction of the {grid**4} that each player resists, and its payoff against itself.",
    {"resists": ".1%"},
)
opening_costs = {
    r: earns[r, "marginal"] - earns[r, "round 1 discarded"] for r in rules
}
likelihood_costs = {
    r: earns[r, "round 1 discarded"] - earns[r, "observed"] for r in rules
}
fewer = [resists[r, "marginal"] - resists[r, "observed"] for r in rules]

# %% language="remark"
# The observed player resists fewer than the paper's.
# check: all(difference.sign() > 0 for difference in fewer)
# That is only partly the likelihood's doing. On the fragile pasture, discarding round 1 lowers
# self-play by {{ opening_costs["tau00"]:.1f }}, and changing the likelihood then *raises* it.
# check: opening_costs["tau00"].sign() > 0 and likelihood_costs["tau00"].sign() < 0
# On the middling and the hardy pasture both changes cost something.
# check: all(cost[rule].sign() > 0
#   for cost in (opening_costs, likelihood_costs) for rule in ("tau10", "tau11"))
# We suspect that one C in round 1 makes the paper's player expect kindness at once, which locks
# a good start in.

# %% language="say"
# ## Does it bring more cooperation?
#
# @fig-two-populations repeats [the evolution](inf_evolution.ipynb) from ALLD with each player in
# the ninth place, as a ninth of the strangers. @tab-populations has the end points and the long
# run.

# %% tags=["hide-input"]
selfish = btft.selfish_pool()
more = trials and 8 * trials  # few matches, and selection magnifies their errors
ninth = {name: [player] for name, player in players.items()}
ninth |= {"generous TFT": [generous], "nobody": []}
runs = {
    rule: {
        name: page.evolve(game, selfish + x, trials=more, window=page.window)
        for name, x in ninth.items()
    }
    for rule, game in games.items()
}
figure = btft.plot.evolution(runs, bars=False)
page.figure(
    "two-populations",
    figure,
    "Cooperation and the rich state over time, with one standard error.",
    alt="Five curves in each panel, against the generation on a logarithmic axis.",
    point="All three Bayesian players help, and generous TFT helps more.",
)
levels = {
    (rule, name): horizons(run)
    for rule, found in runs.items()
    for name, run in found.items()
}
page.table(
    "populations",
    [
        {"rule": style.label(r), "ninth strategy": name} | x
        for (r, name), x in levels.items()
    ],
    f"Evolution from ALLD. {horizons_caption(generations)}",
)


def gaps(column):
    return [
        levels[r, "marginal"][column] - levels[r, "observed"][column] for r in rules
    ]


early, late = gaps("γ"), gaps("long-run γ")

# %% language="remark"
# After {{ generations:, }} generations the observed player brings less than the paper's, by
# {{ span(early) }}.
# check: all(gap.sign() > 0 for gap in early)
# The gap on the hardy pasture is mostly a transient, since that player needs
# {{ power_of_ten(levels["tau11", "observed"]["log₁₀ time"]) }} generations to settle.
# check: early[rules.index("tau11")] > 3 * late[rules.index("tau11")]
# All three players raise cooperation, and none as much as the control.
# check: all(levels[r, "nobody"]["γ"] < levels[r, name]["γ"] < levels[r, "generous TFT"]["γ"]
#     for r in rules for name in players)

# %% tags=["opening"] language="remark"
# **The paper's main result also holds for a player who uses only what it saw.**
# check: all(levels[r, "nobody"]["γ"] < levels[r, "observed"]["γ"] for r in rules)
# That player learns faster, and resists somewhat fewer invaders.
# check: faster and all(difference.sign() > 0 for difference in fewer)
# After {{ generations:, }} generations it has brought {{ span(early) }} less cooperation to the
# selfish village, and in the long run the gap is below 0.03.
# check: max(map(abs, late)) < 0.03 and all(gap.sign() > 0 for gap in early)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Let the marginal and the observed player meet each other. Who earns more?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# In a donation game, whoever cooperates less takes more home. Neither player leans towards C or D,
# so we should expect a close result.

# %% tags=["solution"]
game = btft.Game(rules[0], (r1, r2), discount, start, error)
match = btft.play(game, players["marginal"], players["observed"], seed=seed)
variance = match.stderr[0] ** 2 + match.stderr[1] ** 2 - 2 * match.covariance
lead = btft.Measured(match.payoffs[1] - match.payoffs[0], max(variance, 0) ** 0.5)
print(f"rule {game.rule}: the observed player leads by {lead}")

# %% tags=["answer"] language="remark"
# The observed player earns a little more.
# check: lead.sign() > 0 and lead < 0.1
# It differs in two ways, so this alone does not say whether the likelihood or round 1 is the cause.

# %% [markdown]
# **Exercise 2.** Against ALLC the observed player has all the evidence it could want. Why may it
# still get $q$ wrong for ever?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# It learns $q$ only from answers to its own D. Once it has learned $p = 1$ it cooperates for good,
# and never defects again. If it had not tried D in a state by then, that $q$ stays a blind draw. So
# the fraction of right modes stops rising.

# %% tags=["solution"]
tau11, allc = btft.Game("tau11", start=start), btft.Reactive(1, 1, 1, 1)
curve = btft.learning_curve(
    tau11, players["observed"], allc, [10, 100, 1000], seed=seed
)
print(curve[["right_where_used", "right_where_used_stderr"]].round(2).to_string())
