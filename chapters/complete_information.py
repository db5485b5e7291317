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
# # A player who uses only what it saw

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 6  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # how two Bayesian players read sigma: own or shared
trials = 512  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["hide-input"]
import btft
import numpy as np
from btft.book.page import Page
from btft.book.wording import by_rule
from btft.claims.model import LOOKS
from btft.plots import style
from btft.plots.beliefs import learning_figure
from btft.plots.phases import phase_figure
from btft.plots.populations import evolution_figure

page = Page("complete_information", globals())

# %% [markdown]
# ```{note}
# This chapter is our own work, and not the authors'. It uses the {glue:text}`frame` frame and
# {glue:text}`trials`.
# ```
#
# The paper's player weighs its evidence with $\boldsymbol\sigma$, which depends on the strategy
# that it is trying to learn. No real player could compute that. Meanwhile it ignores something that
# any real player knows: what it did in the last round. **Does a player who uses only what it saw
# learn faster, resist more invaders and cooperate more?**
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
# $$ (eq-observed)
#
# and one minus that for a D. We call this the *observed* likelihood, and the paper's the *marginal*
# one. Round 1 answers nothing, so it gives no evidence, and the player enters round 2 with a random
# guess.
#
# Each observation now bears on one probability, so the belief is a product of four small tables. If
# a situation has led to $c$ cooperations and $d$ defections, its table is $x^c (1-x)^d$, which
# peaks near $c/(c+d)$. The observed player simply counts.
#
# ## A worked example
#
# Suppose that in rich rounds the opponent answered your C with C, C, C and D, and your D with D.

# %%
x = np.linspace(0, 1, 6)
for name, c, d in ("p1", 3, 1), ("q1", 0, 1):
    print(name, "is most probably", x[np.argmax(x**c * (1 - x) ** d)].round(1))

# %% [markdown]
# The counting player sees a reciprocator. The marginal player sees three Cs in five, with little to
# tell $p^1$ from $q^1$.
#
# ## Does it learn faster?
#
# {numref}`fig-two-learners` sets both against $(0.8, 0.2; 0.6, 0.4)$. We judge only the entries
# that the rule uses.

# %%
players = {name: page.player(likelihood=name) for name in ("marginal", "observed")}
opponent = btft.Reactive(0.8, 0.2, 0.6, 0.4)
watched = int(np.clip(page.trials or 512, 16, 10_000))
curves = {
    style.label(g.rule): {
        name: btft.learning_curve(g, player, opponent, LOOKS, watched, page.seed)
        for name, player in players.items()
    }
    for g in page.games
}

# %% tags=["hide-input"]
page.glue(frame=page.frame, trials=page.sampling)
page.figure(
    "two-learners",
    learning_figure(curves, "right_where_used"),
    """The share of games in which the mode is right, and its mean error, for the two likelihoods.
    Bands are one standard error.""",
    alt="Two learning curves in each panel, against the round on a logarithmic axis.",
)

# %% [markdown]
# ## Does it resist more?
#
# {numref}`fig-two-diagrams` puts the two players' [phase diagrams](ess_phase_diagrams.ipynb) side
# by side.

# %% tags=["hide-input"]
diagrams = {
    (style.label(g.rule), name): page.phase_diagram(g, player)
    for g in page.games
    for name, player in players.items()
}
largest = max(table[["rb_stderr", "br_stderr"]].max().max() for table in diagrams.values())
page.figure(
    "two-diagrams",
    phase_figure({", ".join(key): table for key, table in diagrams.items()}),
    f"""Phases against the marginal player (left) and the observed player (right). No payoff has a
    standard error above {largest:.3f}; dots mark the cells that three errors could change.""",
    alt="Pairs of phase diagrams, one pair for each rule.",
)

# %% [markdown]
# ## Does it bring more cooperation?
#
# {numref}`fig-two-populations` repeats [the evolution](inf_evolution.ipynb) from ALLD with each
# player in turn, at equal mutation rates. {numref}`tab-two-players` collects all three comparisons.

# %% tags=["hide-input"]
selfish = btft.selfish_pool()
runs = {
    style.label(g.rule): {
        name: page.evolve(g, [*selfish, player], window=page.window)
        for name, player in players.items()
    }
    | {"neither": page.evolve(g, selfish)}
    for g in page.games
}
page.figure(
    "two-populations",
    evolution_figure(runs, bars=False),
    "Cooperation and the rich state over time, with one standard error.",
    alt="Three curves in each panel, against the generation on a logarithmic axis.",
)
found = {}
for g, rule in zip(page.games, runs, strict=True):
    for name, player in players.items():
        curve = curves[rule][name]
        found[rule, name] = {
            "rule": rule,
            "player": name,
            "error at round 100": btft.Measured(
                curve["distance"][100], curve["distance_stderr"][100]
            ),
            "resists": btft.count_phases(diagrams[rule, name]) / page.grid**4,
            "payoff against itself": page.play(g, player, player).measured_payoffs[0],
            "evolved γ": runs[rule][name].final_cooperation,
        }
page.table("two-players", list(found.values()), "The two players compared.", {"resists": ".1%"})

# %% [markdown]
# ## Answer
#
# A difference counts here if it exceeds three standard errors.


# %% tags=["hide-input"]
def change(column):
    return {
        rule: found[rule, "observed"][column] - found[rule, "marginal"][column] for rule in runs
    }


learns = by_rule(
    change("error at round 100"), "learns more slowly", "learns no faster", "learns faster"
)
resists = by_rule(
    change("resists"), "resists more invaders", "resists as many invaders", "resists fewer invaders"
)
evolves = by_rule(
    change("evolved γ"),
    "brings more cooperation",
    "brings the same cooperation",
    "brings less cooperation",
)
answer = f"A player who uses only what it saw {learns}. It {resists}, and it {evolves}."
page.say(answer)
page.headline(answer)
page.remark(
    """So better inference makes a worse BTFT. What we measure is that the observed player earns
    less against itself, and that payoff is the bar which an invader has to clear. Our reading is
    that it must guess blindly in each of four situations until it has met them, while for the
    marginal player one C makes both $p$ and $q$ look high, which locks a good start in. The paper's
    conclusion does not hang on its unrealistic likelihood, though: the observed player, too, raises
    cooperation under all three rules.""",
    all(gap.sign() < 0 for gap in change("error at round 100").values()),
    all(gap.sign() < 0 for gap in change("resists").values()),
    all(gap.sign() < 0 for gap in change("payoff against itself").values()),
    all(
        (r["observed"].final_cooperation - r["neither"].final_cooperation).sign() > 0
        for r in runs.values()
    ),
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Let the two players meet each other. Who earns more?

# %% tags=["hide-cell", "solution"]
for g in page.games:
    first, second = page.play(g, *players.values()).measured_payoffs
    print(f"{g.rule}: marginal {first}, observed {second}")

# %% [markdown]
# **Exercise 2.** Against ALLC the observed player has all the evidence it could want. Why may it
# still get $q$ wrong for ever?

# %% tags=["hide-cell", "solution"]
# Once it cooperates for good, it never again sees an answer to its own D.
allc = btft.Reactive(1, 1, 1, 1)
curve = btft.learning_curve(
    page.game("tau11"), players["observed"], allc, [10, 100], seed=page.seed
)
print(curve[["right_where_used", "right_where_used_stderr"]].round(2).to_string())
