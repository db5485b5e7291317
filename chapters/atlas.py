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
# # An atlas: where BTFT helps

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 4  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # how two Bayesian players read sigma: own or shared
trials = 256  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["hide-input"]
import btft
import numpy as np
from btft.book.page import Page
from btft.book.wording import in_words, span
from btft.plots import style
from btft.plots.maps import largest_error, map_figure, sweep_figure

page = Page("atlas", globals())

# %% [markdown]
# ```{note}
# This chapter is our own work, and not the authors'. It uses the {glue:text}`frame` frame and
# {glue:text}`trials`.
# ```
#
# The paper's title is a general statement, and its evidence is three rules at one discount factor
# and one pair of benefits. **Where does "BTFT fosters cooperation" hold, and where does it fail?**
#
# ## Two numbers for each game
#
# We sum up a game by two figures from the first part of the book.
#
# - The share of reactive strategies that BTFT [resists](ess_phase_diagrams.ipynb). Here the
#   opponents' grid has {glue:text}`grid` values on each axis.
# - The cooperation that BTFT *adds*: $\gamma$ after {glue:text}`generations` generations of
#   [evolution](inf_evolution.ipynb) from ALLD in the paper's pool, with BTFT as one mutant in nine,
#   less $\gamma$ without BTFT.
#
# We say that BTFT *fosters* cooperation if it adds more than 0.02, by three standard errors. The
# threshold keeps out the small changes that come from merely having a ninth kind of mutant.

# %%
selfish, enough = btft.selfish_pool(), 0.02


def resisted(game):
    table = page.phase_diagram(game, page.player())
    return btft.count_phases(table) / len(table)


def added(game, player=None, **process):
    window = max(1, round(1 / (1 - game.discount)))
    more = page.trials and 8 * page.trials  # few matches, and selection magnifies their errors
    pool = [*selfish, player or page.player()]
    run = page.evolve(game, pool, window=window, trials=more, **process)
    return run.final_cooperation - page.evolve(game, selfish, **process).final_cooperation


# %% [markdown]
# As a worked example, here they are for {glue:text}`rule`.

# %%
print(f"resists {resisted(page.games[0]):.0%} and adds {added(page.games[0])}")

# %% [markdown]
# ## All 64 deterministic rules
#
# A rule with six entries that are each 0 or 1 can be chosen in 64 ways. In
# {numref}`fig-all-resisted` and {numref}`fig-all-added`, a row is the rich state's three entries
# $(\tau^1_{CC}, \tau^1_{CD}, \tau^1_{DD})$ and a column the poor state's. The paper's rules are in
# row 100, at columns 100, 110 and 111. Under two rules, all 0 and all 1, the first state can be one
# that the rule never produces, and BTFT [skips that observation](corner_strategies.ipynb).

# %% tags=["hide-input"]
page.glue(frame=page.frame, trials=page.sampling, grid=page.grid)
page.glue(rule=style.label(page.rules[0]), generations=f"{page.generations:,}")
halves = list(np.ndindex(2, 2, 2))
names = ["".join(map(str, half)) for half in halves]
every = [[page.game(rich + poor) for poor in halves] for rich in halves]
all_resisted = [[resisted(game) for game in row] for row in every]
all_added = [[added(game) for game in row] for row in every]
RESISTED, ADDED = (("share resisted", 0, 1), 0.5), (("cooperation added", -0.6, 0.6), enough)


def draw(name, maps, axes, kind, caption):
    page.figure(
        name,
        map_figure(maps, *axes, *kind),
        f"{caption} The largest standard error is {largest_error(maps):.3f}.",
        alt=f"Heat maps of the {kind[0][0]}, with the value printed in each cell.",
    )


by_halves = ("from the poor state: CC, CD, DD", names), ("from the rich state", names)
draw(
    "all-resisted",
    {"": all_resisted},
    by_halves,
    RESISTED,
    "The share that BTFT resists under each rule.",
)
draw(
    "all-added",
    {"": all_added},
    by_halves,
    ADDED,
    "The cooperation that BTFT adds under each rule.",
)
page.data(
    "rules",
    [
        {"rule": every[i][j].rule, "resisted": all_resisted[i][j], "added": all_added[i][j]}
        for i, j in np.ndindex(8, 8)
    ],
)
signs = np.array([[(cell - enough).sign() for cell in row] for row in all_added])
fosters, unclear, fails = ((signs == sign).sum() for sign in (1, 0, -1))
majority = sum((cell - 0.5).sign() > 0 for row in all_resisted for cell in row)
page.say(
    f"""BTFT clearly resists more than half of the reactive strategies under {majority} rules. It
    fosters cooperation under {fosters}, fails to under {fails}, and sampling error leaves {unclear}
    open. Where an error is large, some pair of strategies is nearly neutral, and selection
    magnifies a small error in their payoffs."""
)
page.remark(
    f"""Resisting is common, and fostering is rare. Of the 16 rules under which mutual cooperation
    keeps the resource rich and a lone defector spoils it (rows 100 and 101),
    {(signs[4:6] > 0).sum()} are successes. Of the other 48, {fosters - (signs[4:6] > 0).sum()} are.
    The paper's three rules come from the favourable part of the map.""",
    fosters < 20 < majority,
    (signs[4:6] > 0).mean() > 2 * (np.delete(signs, [4, 5], axis=0) > 0).mean(),
)

# %% [markdown]
# ## Patience and the size of the prize
#
# Now we keep to this page's rules, and vary $\delta$ and $r_1$. The latter runs over multiples of
# $r_2$. {numref}`fig-map-resisted` and {numref}`fig-map-added` show the same two figures.

# %% tags=["hide-input"]
discounts = (0.5, 0.7, 0.8, 0.9, 0.95)
benefits = [page.r2 * factor for factor in (1.25, 2, 5, 10)]
planes = {
    style.label(rule): [
        [page.game(rule, discount=d, benefits=(r, page.r2)) for r in benefits] for d in discounts
    ]
    for rule in page.rules
}
map_resisted, map_added = (
    {rule: [[figure(game) for game in row] for row in rows] for rule, rows in planes.items()}
    for figure in (resisted, added)
)
by_game = ("$r_1$", [f"{r:g}" for r in benefits]), ("discount δ", discounts)
draw("map-resisted", map_resisted, by_game, RESISTED, "The share that BTFT resists, over δ and r₁.")
draw("map-added", map_added, by_game, ADDED, "The cooperation that BTFT adds, over δ and r₁.")
page.data(
    "discount-and-benefit",
    [
        {"rule": rule, "discount": d, "r1": r}
        | {"resisted": map_resisted[rule][i][j], "added": map_added[rule][i][j]}
        for rule in planes
        for i, d in enumerate(discounts)
        for j, r in enumerate(benefits)
    ],
)
helps = np.array(
    [[[(c - enough).sign() > 0 for c in row] for row in rows] for rows in map_added.values()]
)
shortest = min((d for i, d in enumerate(discounts) if helps[:, i].any()), default=None)
page.say(
    f"""The share resisted runs from
    {span(c for rows in map_resisted.values() for row in rows for c in row)}. BTFT fosters
    cooperation in {helps.sum()} of these {helps.size} games."""
)
page.remark(
    """The two maps tell different stories. BTFT is about as hard to invade in short games as in
    long ones, but in short ones it never gets established. Our reading is that its first rounds are
    guesses, which defectors exploit, and a short game has little else.""",
    not helps[:, :2].any(),
    helps[:, -1, 1:].all(),
)

# %% [markdown]
# ## The population, errors and the belief grid
#
# {numref}`fig-sweeps` changes one more thing at a time, and holds the rest at this page's values.

# %% tags=["hide-input"]
changes = {
    "selection β": ((0, 0.01, 0.1, 1, 10, 100), lambda g, x: added(g, selection=x)),
    "population N": ((2, 10, 30, 100, 300, 1000), lambda g, x: added(g, population=x)),
    "error rate ε": (
        (0, 0.01, 0.02, 0.05, 0.1, 0.2),
        lambda g, x: added(page.game(g.transitions, error=x)),
    ),
    "belief grid": ((2, 3, 4, 6, 11, 21), lambda g, x: added(g, page.player(grid=x))),
}
sweeps = {
    name: (values, {style.label(g.rule): [figure(g, x) for x in values] for g in page.games})
    for name, (values, figure) in changes.items()
}
page.figure(
    "sweeps",
    sweep_figure(sweeps, "cooperation added"),
    "The cooperation that BTFT adds as one parameter varies. Bars are one standard error.",
    alt="Four panels of curves, one curve for each rule.",
)
page.data(
    "sweeps",
    [
        {"parameter": name, "value": x, "rule": rule, "added": gain}
        for name, (values, lines) in sweeps.items()
        for rule, gains in lines.items()
        for x, gain in zip(values, gains, strict=True)
    ],
)
beta, size, slips, fineness = (
    np.array([[gain.value for gain in gains] for gains in lines.values()])
    for _, lines in sweeps.values()
)
page.remark(
    """With very strong selection or a large population, luck counts for little, and BTFT does not
    get established in the time allowed. Errors cut both ways: frequent ones nearly end the effect
    under $\\tau_{00}$ and $\\tau_{11}$, and strengthen it under $\\tau_{10}$. The belief grid
    hardly matters from three points up, which fits a player that
    [rarely learns the details](bayesian_engine.ipynb) anyway.""",
    beta[:, -1].max() < enough > size[:, -1].max(),
    page.same_model and slips[[0, 2], -1].max() < 0.06 and slips[1, -1] > slips[1, 0] + 0.1,
    np.ptp(fineness[:, 1:], axis=1).max() < 0.05,
)

# %% [markdown]
# ## Answer

# %% tags=["hide-input"]
answer = (
    f"BTFT fosters cooperation under {fosters} of the 64 deterministic rules and not under "
    f"{fails}; {unclear} are left open."
)
if shortest is None:
    answer += f" Under {in_words(planes)} it does so nowhere on our map of δ and r₁."
else:
    answer += f" Under {in_words(planes)}, the lowest δ on our map at which it does is {shortest}."
page.say(answer)
page.headline(answer)
page.remark(
    """The paper's claim is true where the paper makes it, and in a neighbourhood of that. It is not
    a general property of the strategy. It takes the right kind of rule, a long game, and a
    population in which luck still counts.""",
    fosters < 20,
    helps[:, 3, 2].all(),
    not helps[:, :2].any(),
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Rules need not be deterministic. Does BTFT foster cooperation when the resource
# recovers by itself half the time, $\boldsymbol\tau = (1,0,0;1,\tfrac12,\tfrac12)$?

# %% tags=["hide-cell", "solution"]
print("it adds", added(page.game((1, 0, 0, 1, 0.5, 0.5))))

# %% [markdown]
# **Exercise 2.** Is a large population a barrier to BTFT, or only a delay? Give $N = 1000$ more
# time.

# %% tags=["hide-cell", "solution"]
for power in 4, 8, 12, 16:
    print(f"10^{power} generations:", added(page.games[0], population=1000, generations=10**power))
