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
# # Checking the engine against other papers

# %% tags=["parameters", "hide-input"]
grid = 21  # values on each axis of the opponents' grid
trials = 2048  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers

# %% tags=["hide-input"]
import btft
import numpy as np
from btft import published
from btft.book.page import Page
from btft.plots.phases import one_state_figure

page = Page("validation", globals())

# %% [markdown]
# ```{note}
# This part of the book is our own work. Nothing in it is a claim of Patra, Sengupta and
# Chakraborty.
# ```
#
# The next chapters take the engine where the paper did not go, so there will be no published figure
# to compare with. **Does the same code reproduce numbers that others have published for other
# settings?**
#
# Two studies test different halves of it. One has a Bayesian player but a single state. The other
# has changing states, errors and memory-one strategies, but no Bayesian player. Each fixes its own
# game, so this page has no parameters for the game.
#
# ## A Bayesian player in one state
#
# In an earlier paper, {cite:t}`patra2023` put BTFT in an ordinary repeated game. In our terms the
# rule is `fixed` and round 1 is rich. They used $r_1 = 10$, $\delta = 0.75$ and a belief grid of
# 11.
#
# They also let the player shade what it infers. With *generosity* $g$, an entry $x$ of the mode is
# played as
#
# $$
# x + g\,(1 - x) \quad \text{if } g > 0, \qquad x\,(1 + g) \quad \text{if } g < 0.
# $$ (eq-generosity)
#
# Their payoffs rest on $10^4$ plain games each, so they have sampling errors of their own. We
# estimate those from the spread of our games, and measure each gap in units of the two errors
# combined.

# %%
game = btft.Game("fixed", discount=0.75, start=1)
rows = []
for target in published.SINGLE_STATE:
    player = btft.Bayesian(grid=11, generosity=target.generosity)
    opponent = btft.Reactive(target.p, target.q, target.p, target.q)
    match = btft.play(game, opponent, player, seed=page.seed)
    itself = btft.play(game, player, player, seed=page.seed)
    rows.append((target, match, itself))

# %% tags=["hide-input"]
compared = {}
for target, match, itself in rows:
    games = published.SINGLE_STATE_TRIALS
    for name, out, seat, n in (
        ("rb", match, 0, games),
        ("br", match, 1, games),
        ("bb", itself, 0, games * published.SINGLE_STATE_RUNS),
    ):
        theirs = btft.Measured(getattr(target, name), out.spread[seat] / n**0.5)
        gap = out.measured_payoffs[seat] - theirs
        against = "" if name == "bb" else f"({target.p:g},{target.q:g})"
        compared[target.generosity, against, name] = {
            "generosity": f"{target.generosity:g}",
            "opponent": against or "itself",
            "payoff": name,
            "published": theirs,
            "ours": out.measured_payoffs[seat],
            "gap in errors": gap.value / gap.stderr,
        }
page.table(
    "single-state",
    list(compared.values()),
    """Our payoffs at full precision, beside those of {cite:t}`patra2023`, which we multiplied by 1
    − δ. As before, rb is the reactive player's payoff against the Bayesian one.""",
    {"gap in errors": "+.1f"},
)
worst = max(abs(row["gap in errors"]) for row in compared.values())
page.glue(compared=len(compared), worst=f"{worst:.1f}", grid=page.grid)

# %% [markdown]
# The largest of the {glue:text}`compared` gaps in {numref}`tab-single-state` is {glue:text}`worst`
# standard errors. These self-play values are in the own frame.
#
# {numref}`fig-single-state` redraws that paper's kind of phase diagram, with {glue:text}`grid`
# values of $p$ and of $q$, for three players and two benefits.

# %% tags=["hide-input"]
levels = np.linspace(0, 1, page.grid)
opponents = [(p, q, p, q) for p in levels for q in levels]
players = {"less altruistic": -0.3, "plain": 0, "generous": 0.5}
diagrams, shares = {}, {}
for benefit in 2, 10:
    one_state = btft.Game("fixed", (benefit, 1.5), discount=0.75, start=1)  # r2 is never used
    for name, g in players.items():
        table = page.phase_diagram(one_state, btft.Bayesian(11, generosity=g), opponents=opponents)
        diagrams[f"{name}, $r$ = {benefit}"] = table
        shares[benefit, name] = btft.count_phases(table) / len(table)
page.figure(
    "single-state",
    one_state_figure(diagrams),
    """Phases in a single state at δ = 0.75, for generosity −0.3, 0 and 0.5. A dot marks a cell that
    three standard errors could change.""",
    alt="Six square phase diagrams over p and q.",
)
page.table(
    "single-state-areas",
    [{"benefit": r} | {name: shares[r, name] for name in players} for r in (2, 10)],
    "The share of reactive strategies that each player resists.",
    ".1%",
)
page.remark(
    """{numref}`tab-single-state-areas` agrees with that paper's summary: the less altruistic player
    resists the most when the benefit is low, and the generous one when it is high.""",
    (shares[2, "less altruistic"] - shares[2, "plain"]).sign() > 0,
    (shares[10, "generous"] - shares[10, "plain"]).sign() > 0,
)

# %% [markdown]
# ## Memory-one strategies in changing states
#
# {cite:t}`kleshnina2023` ask what it is worth to know the state. Their players are *memory-one*:
# they answer both actions of the last round, and so have four probabilities in each state. They
# compare evolution among all 256 pure ones with evolution among the 16 that act alike in both
# states.
#
# Their process is [the one we use](inf_evolution.ipynb), with $N = 100$ and $\beta = 10$. The
# benefits are 1.8 and 1.3, actions misfire with probability 0.01, and there is no discounting.
# Nothing is sampled, so agreement should be to many digits.

# %%
informed = btft.pure_memory_one()
blind = [s for s in informed if s.probabilities[:4] == s.probabilities[4:]]

rates = []
for rule, targets in published.INFORMATION.items():
    game = btft.Game(rule, benefits=(1.8, 1.3), discount=1, error=0.01)
    for pool, target in zip((informed, blind), targets, strict=True):
        run = btft.evolve(game, pool, population=100, selection=10)
        ours = run.stationary @ run.self_cooperation
        rates.append({"rule": rule, "strategies": len(pool), "published": target, "ours": ours})

# %% tags=["hide-input"]
agree = sum(abs(row["ours"] - row["published"]) < 1e-9 for row in rates)
shown = [row | {"ours": round(row["ours"], 9)} for row in rates]
page.table(
    "information",
    shown,
    "Long-run cooperation, beside the values of {cite:t}`kleshnina2023`.",
    ".9f",
)
page.glue(agree=agree)

# %% [markdown]
# Of the four rates in {numref}`tab-information`, {glue:text}`agree` agree to $10^{-9}$.
#
# ## Answer

# %% tags=["hide-input"]
verdict = "Yes" if worst < 3 and agree == len(rates) else "Not entirely"
answer = (
    f"{verdict}: the engine meets {len(compared)} simulated payoffs of an earlier paper to "
    f"within {worst:.1f} standard errors, and {agree} of {len(rates)} exact rates of another "
    "to nine decimals."
)
page.say(f"{answer} Both comparisons are also part of the test suite.")
page.headline(answer)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** In one state, what does plain BTFT earn against itself? Use the symmetry between C
# and D.

# %% tags=["hide-cell", "solution"]
# Every game is as likely as the one with C and D exchanged, so half of all actions are C, and
# the payoff is (r - 1) / 2.
b = btft.Bayesian(grid=11)
print(btft.play(btft.Game("fixed", discount=0.75, start=1), b, b, seed=page.seed))

# %% [markdown]
# **Exercise 2.** The paper that this book reproduces fits the shared frame. Does the earlier paper?
# Try the less altruistic player against itself.

# %% tags=["hide-cell", "solution"]
for name in "own", "shared":
    b = btft.Bayesian(grid=11, generosity=-0.3, frame=name)
    out = btft.play(btft.Game("fixed", discount=0.75, start=1), b, b, seed=page.seed)
    print(f"{name}: {out.measured_payoffs[0]}")
print("published:", next(t.bb for t in published.SINGLE_STATE if t.generosity == -0.3))
