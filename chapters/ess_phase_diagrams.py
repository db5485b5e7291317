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
# # Who can invade whom

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 6  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # how two Bayesian players read sigma: own or shared
trials = None  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals before using them; None does not

# %% tags=["hide-input"]
import btft
import pandas as pd
from btft.book.page import Page
from btft.plots import style
from btft.plots.interactive import phase_explorer
from btft.plots.phases import phase_figure
from btft.stability import RESISTED

page = Page("ess_phase_diagrams", globals())

# %% [markdown]
# Picture a very large population of [BTFT players](bayesian_engine.ipynb), who meet at random and
# reproduce according to their payoffs. A few mutants appear, all with one reactive strategy. **Do
# they spread? And could a few BTFT players spread among them?**
#
# ## Four payoffs decide
#
# Write R for the reactive strategy and B for BTFT. Let $rb$ be what R earns against B, and likewise
# $rr$, $br$ and $bb$. R against R is
# [solved exactly](game.ipynb), and
# the others are simulated. If a share $x$ of the population plays R, its lead over B is
#
# $$
# \Delta(x) = x\,(rr - br) + (1 - x)\,(rb - bb).
# $$ (eq-lead)
#
# Rare mutants meet almost nobody but residents. So B *resists* R if $\Delta(0) < 0$, that is, if
# $bb > rb$. It is then called an *evolutionarily stable strategy* (ESS) against R
# {cite:p}`maynardsmith1973`. Likewise R resists B if $rr > br$. This gives four *phases*:
#
# | | $rr < br$ | $rr > br$ |
# |---|---|---|
# | $bb > rb$ | only BTFT is stable | both are stable: whoever is common stays |
# | $bb < rb$ | they coexist | only the opponent is stable |
#
# If one comparison is a tie, the other decides, and if both are, the pair is *neutral*. In
# coexistence the population settles where Eq. {eq}`eq-lead` is zero, at a reactive share of
#
# $$
# x^* = \frac{rb - bb}{(rb - bb) + (br - rr)}.
# $$ (eq-share)
#
# ## A worked example
#
# Take three classic opponents under {glue:text}`rule`. {numref}`tab-classic-phases` gives their
# payoffs. You can check each phase against the little table above.

# %%
classics = {"ALLD": (0, 0, 0, 0), "TFT": (1, 0, 1, 0), "ALLC": (1, 1, 1, 1)}
game, player = page.games[0], page.player()
example = page.phase_diagram(game, player, opponents=classics.values())

# %% tags=["hide-input"]
page.glue(rule=style.label(game.rule), grid=page.grid, cells=page.grid**4, frame=page.frame)
rows = [
    {"R": name, "rr": row["rr"]}
    | {key: btft.Measured(row[key], row[f"{key}_stderr"]) for key in ("rb", "br", "bb")}
    | {"phase": row["phase"]}
    for name, (_, row) in zip(classics, example.iterrows(), strict=True)
]
page.table(
    "classic-phases",
    rows,
    """Three strategies, each played in both states, against BTFT. The phase names who is stable;
    "mixed" is coexistence.""",
)

# %% [markdown]
# ## The phase diagrams
#
# Now we do this for every reactive strategy on a grid with {glue:text}`grid` values for each
# probability: {glue:text}`cells` opponents under each rule. Here `page.phase_diagram` is
# `btft.phase_diagram` with this page's parameters filled in, and self-play is in the
# {glue:text}`frame` frame.

# %%
diagrams = {style.label(g.rule): page.phase_diagram(g, player) for g in page.games}

# %% [markdown]
# Four dimensions have to fit on a page. In {numref}`fig-phases`, the large squares run over the
# rich state's $(p^1, q^1)$. Each holds a small copy of the same axes for the poor state's
# $(p^2, q^2)$. So ALLD is the bottom left cell and ALLC the top right. BTFT resists the green and
# the blue cells.

# %% tags=["hide-input"]
page.figure(
    "phases",
    phase_figure(diagrams),
    """The paper's Figs. 2 to 4: the phase of each reactive strategy against BTFT. A dot marks a
    cell whose phase could change within three standard errors.""",
    alt="For each rule, a grid of squares of coloured cells that show who is stable.",
)
page.data("phases", pd.concat(diagrams, names=["rule", None]).reset_index(level=0))


def pure(table):
    return table[table[["p1", "q1", "p2", "q2"]].isin([0, 1]).all(axis=1)]


areas = [
    {
        "rule": name,
        "BTFT resists": btft.count_phases(table),
        "of which both stable": btft.count_phases(table, ["both"]),
        "they coexist": btft.count_phases(table, ["mixed"]),
        "only opponent": btft.count_phases(table, ["reactive"]),
        "left open": int((~table["resolved"]).sum()),
        "pure, resisted": btft.count_phases(pure(table)),
    }
    for name, table in diagrams.items()
]
page.table(
    "areas",
    areas,
    f"""Numbers of cells, out of {page.grid**4}. The last column counts among the 16 pure
    strategies. An error is the spread of the count when the payoffs are redrawn within their own
    errors.""",
    ".0f",
)

# %% [markdown]
# {numref}`tab-areas` counts the cells.

# %% tags=["hide-input"]
if page.same_model:
    t00, t10, t11 = diagrams.values()
    resisted = [row["BTFT resists"] for row in areas]
    mixed = [row["they coexist"].value for row in areas]
    stingy = pd.concat([t.query("p1 <= 0.4") for t in diagrams.values()])["phase"].isin(RESISTED)
    loyal = pd.concat([t.query("p1 == 1") for t in diagrams.values()])["phase"].isin(RESISTED)
    page.remark(
        f"""**Reciprocity in the rich state decides most of it.** Over the three rules, BTFT resists
        {stingy.sum()} of the {len(stingy)} strategies with $p^1 \\le 0.4$, and only {loyal.sum()}
        of the {len(loyal)} with $p^1 = 1$. BTFT mirrors what it sees. A stingy mutant is met with
        stinginess and earns little. A reliable one is met with cooperation, and earns more than two
        BTFT players do, who cooperate only about half the time.""",
        stingy.mean() > 0.95,
        loyal.mean() < 0.1,
    )
    page.remark(
        """**The rule shapes the border.** Under $\\tau_{00}$ every row of squares is the same,
        since $q^1$ is never used. Under the other two, a forgiving $q^1$ helps the mutant, and the
        border leans. BTFT's area is largest under $\\tau_{00}$ and smallest under $\\tau_{10}$, and
        it resists 10, 8 and 9 of the pure strategies, all as in the paper. One remark of the paper
        is not borne out: coexistence is rarest under $\\tau_{00}$, not under $\\tau_{11}$.""",
        (resisted[0] - resisted[2]).sign() > 0 < (resisted[2] - resisted[1]).sign(),
        [row["pure, resisted"].value for row in areas] == [10, 8, 9],
        mixed[0] < mixed[2] < mixed[1],
    )
    page.remark(
        """**Resisting is not invading.** About half of what BTFT resists is blue, ALLD included.
        There BTFT holds its ground but cannot grow from rare in an infinite population. It takes
        the chance effects of [a finite one](inf_evolution.ipynb) to get it started.""",
        all(
            0.4 < row["of which both stable"].value / row["BTFT resists"].value < 0.6
            for row in areas
        ),
        all(table["phase"].iloc[0] == "both" for table in diagrams.values()),
    )

# %% [markdown]
# ## Explore the diagrams
#
# Choose a rule and a frame, and point at a cell or tap it. The lines below the chart give its
# payoffs and the two comparisons that set its phase. On a very fine grid, the chart shows a subset
# of the opponents.

# %% tags=["hide-input"]
by_frame = {
    style.label(g.rule): {
        name: page.phase_diagram(g, page.player(frame=name))
        for name in dict.fromkeys([page.frame, "own", "shared"])
    }
    for g in page.games
}
page.chart("phases", phase_explorer(by_frame))

# %% [markdown]
# ## What the frame and the rounding change
#
# Two conventions could move these pictures. The [frame](bayesian_engine.ipynb) changes only $bb$,
# but that one number enters every cell. And the paper rounds all payoffs to one decimal before it
# compares them, which turns close calls into ties. {numref}`tab-conventions` counts the effect of
# each, and {numref}`fig-rounded` shows the diagrams as the paper's procedure draws them.

# %% tags=["hide-input"]
rounded, rows = {}, []
for g, (name, frames) in zip(page.games, by_frame.items(), strict=True):
    rounded[name] = page.phase_diagram(g, player, decimals=1)
    unrounded = page.phase_diagram(g, player, decimals=None)
    rows.append(
        {"rule": name}
        | {f"resisted, {key} frame": btft.count_phases(table) for key, table in frames.items()}
        | {
            "resisted, rounded": btft.count_phases(rounded[name]),
            "cells that rounding changes": int(
                (rounded[name]["phase"] != unrounded["phase"]).sum()
            ),
            "of which blue to green": int(
                ((unrounded["phase"] == "both") & (rounded[name]["phase"] == "bayesian")).sum()
            ),
        }
    )
page.table("conventions", rows, "Cells under other conventions, from the same simulations.", ".0f")
page.figure(
    "rounded",
    phase_figure(rounded),
    "The same diagrams, with every payoff rounded to one decimal first.",
    alt="The phase diagrams again, after rounding.",
)
changed = sum(row["cells that rounding changes"] for row in rows)
page.remark(
    f"""The frame matters only under $\\tau_{{00}}$, and there by a few per cent. Rounding changes
    {changed / len(rows) / page.grid**4:.0%} of all cells, most of them from blue to green. Against
    a stingy opponent both $rr$ and $br$ are small and close together, so rounding makes them tie,
    and the tie goes to BTFT. The area that BTFT resists hardly moves.""",
    2 * sum(row["of which blue to green"] for row in rows) > changed,
    all(
        abs((row[f"resisted, {page.frame} frame"] - row[other]).value) < 0.05 * page.grid**4
        for row in rows
        for other in ("resisted, own frame", "resisted, rounded")
    ),
    all(
        (row["resisted, own frame"] - row["resisted, shared frame"]).sign() == 0 for row in rows[1:]
    ),
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Suppose that $rr = 2$, $rb = 4$, $br = 3$ and $bb = 1$. Find the phase, and the
# share of R at rest from Eq. {eq}`eq-share`. Check that both types then earn the same.

# %% tags=["hide-cell", "solution"]
rr, rb, br, bb = 2, 4, 3, 1
x = (rb - bb) / (rb - bb + br - rr)
print(btft.classify(rr, rb, br, bb), "with x =", x)
print("R earns", x * rr + (1 - x) * rb, "and B earns", x * br + (1 - x) * bb)

# %% [markdown]
# **Exercise 2.** Which reactive mutant earns the most in a population of BTFT players, under each
# rule?

# %% tags=["hide-cell", "solution"]
for name, table in diagrams.items():
    best = table.loc[table["rb"].idxmax()]  # others may be within sampling error of it
    print(name, best["opponent"], f"earns {btft.Measured(best['rb'], best['rb_stderr'])}")

# %% [markdown]
# **Exercise 3.** Where both are stable, Eq. {eq}`eq-share` gives a tipping point. What share of
# BTFT players does it take to overturn a population of ALLD?

# %% tags=["hide-cell", "solution"]
for name, table in diagrams.items():
    rr, rb, br, bb, phase = table.iloc[0][["rr", "rb", "br", "bb", "phase"]]
    tipping = f"about {(rr - br) / (rr - br + bb - rb):.0%}" if phase == "both" else "none"
    print(f"{name}: phase {phase}, tipping point {tipping}")
