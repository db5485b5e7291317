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
# # Who can invade whom

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 6  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # own or shared; the appendix on our readings explains it
trials = None  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals first; None does not

# %% tags=["remove-input"]
import btft
import numpy as np
import pandas as pd
from btft.plot import style
from btft.plot.phase_panels import KEY
from btft_book.drawings import invasion
from btft_book.page import Page, widgets
from btft_book.page.wording import phase_rows, span

page = Page("ess_phase_diagrams", globals())
page.folded("areas")

# %% [markdown]
# Picture a very large village of herders who all play [BTFT](bayesian_engine.ipynb). They share
# pastures in random pairs, and habits that pay are copied. A few *strangers* arrive, all with one
# reactive strategy. (The paper and our library call them mutants.) **Do they spread? And could a
# few BTFT players spread among them?**

# %% language="say"
# ## Four payoffs decide
#
# Write B for BTFT, and R for its reactive opponent. Let $\pi_{RB}$, or π(R,B), be what R earns
# against B, and likewise $\pi_{RR}$, $\pi_{BR}$ and $\pi_{BB}$.
# R against R is [solved exactly](game.ipynb), and the others are simulated.
#
# If a share $x$ of the village plays R, then R earns $x\,\pi_{RR} + (1-x)\,\pi_{RB}$ on average
# and B earns $x\,\pi_{BR} + (1-x)\,\pi_{BB}$. R's lead is
#
# $$
# \begin{aligned}
# \text{lead}(x) = {} & x\,(\pi_{RR} - \pi_{BR}) \\
# & + (1 - x)\,(\pi_{RB} - \pi_{BB}),
# \end{aligned} \tag{1}
# $$
#
# and $x$ grows wherever that is positive. Rare strangers meet almost nobody but *residents*, those
# who were there before. So B *resists* R if $\text{lead}(0) < 0$, that is, if
# $\pi_{BB} > \pi_{RB}$. It is then called an *evolutionarily stable strategy* (ESS) against R
# (Maynard Smith and Price, 1973). Likewise R resists B if $\text{lead}(1) > 0$. A straight line has
# two ends, so there are the four *phases* of @fig-lead. Only BTFT is stable (green), or both are
# (blue), or only R is, or neither is and they *coexist*.

# %% tags=["hide-input"]
page.figure(
    "lead",
    invasion.four_leads(),
    """A sketch of R's lead in each phase. Arrows show how the village moves. It comes to rest at a
    filled circle, and leaves an open one.""",
    alt="Four straight lines against the share of R: below zero, rising, falling and above zero.",
)

# %% language="say"
# If one end is a tie, the other decides, and if both are, the pair is *neutral*. In coexistence the
# village settles where Eq. (1) is zero, at a reactive share of
#
# $$
# x^* = \frac{\pi_{RB} - \pi_{BB}}{(\pi_{RB} - \pi_{BB}) + (\pi_{BR} - \pi_{RR})}. \tag{2}
# $$
#
# @tab-classic-phases has the four payoffs for three classic habits.

# %%
import btft

game = btft.Game(rules[0], (r1, r2), discount, start, error)
player = btft.papers_btft(belief_grid)
sampling = {
    "trials": trials,
    "self_trials": "paper",  # B against B is used everywhere, so keep it precise
    "seed": seed,
    "decimals": decimals,  # the paper rounds payoffs first; None does not
}

# %% tags=["hide-input"]
player = page.player()  # the same, unless the parameters ask for another reading
classics = {"ALLD": (0, 0, 0, 0), "TFT": (1, 0, 1, 0), "ALLC": (1, 1, 1, 1)}
example = btft.phase_diagram(game, player, opponents=classics.values(), **sampling)
page.table(
    "classic-phases",
    phase_rows(example, classics),
    f"Three habits against BTFT on the {style.title(rules[0])} pasture.",
)
alld = example.iloc[0]

# %% language="remark"
# BTFT and ALLD resist each other, as in the panel "both are stable" of @fig-lead: for ALLD,
# $\text{lead}(0) = {{ alld["rb"]:.2f }} - {{ alld["bb"]:.1f }}$ is negative, and
# $\text{lead}(1) = {{ alld["rr"]:.2f }} - {{ alld["br"]:.2f }}$ is positive.
# check: alld["phase"] == "both"
# found: The phase is "{{ alld["phase"] }}".

# %% language="say"
# ## The phase diagrams
#
# Now we do this for every reactive strategy on a grid. Four dimensions have to fit on a page, so
# the diagram is nested, as in @fig-key. The large squares run over the rich state's $(p^1, q^1)$.
# Each holds a small copy of the same axes, for the poor state's $(p^2, q^2)$.

# %% tags=["hide-input"]
page.figure(
    "key",
    invasion.nested_key(),
    """How to read a diagram. Everyone in the shaded square plays TFT in the rich state. Its cells
    differ in what they do in the poor one.""",
    alt="A six by six grid of squares with ALLD, TFT and ALLC marked, and one square enlarged.",
)

# %% language="say"
# One call makes a diagram, and @fig-phases has one for each rule. BTFT resists the green and the
# blue cells.

# %%
diagram = btft.phase_diagram(game, player, grid=grid, **sampling)
print(f"BTFT resists {btft.count_phases(diagram):.0f} of {len(diagram)}")

# %% tags=["hide-input"]
diagrams = {rule: page.phase_diagram(page.game(rule), player) for rule in rules}
page.figure(
    "phases",
    btft.plot.phases(diagrams),
    f"""{page.paper("Figs. 2 to 4")}: the phase of each of {grid**4} reactive strategies against
    BTFT. A dot marks a cell whose phase could change within three standard errors.""",
    alt="For each rule, a grid of squares of coloured cells that show who is stable.",
    point="BTFT resists the stingy, on the left, and yields to reliable cooperators, on the right.",
)
labelled = {style.label(rule): table for rule, table in diagrams.items()}
page.data("phases", pd.concat(labelled, names=["rule", None]).reset_index(level=0))
areas = [
    {
        "rule": name,
        "BTFT resists": btft.count_phases(table),
        **{
            KEY[phase][1]: btft.count_phases(table, phase)
            for phase in ("bayesian", "both", "mixed", "reactive")
        },
        "left open": int((~table["resolved"]).sum()),
        "pure, resisted": btft.count_phases(
            table[table[["p1", "q1", "p2", "q2"]].isin([0, 1]).all(axis=1)]
        ),
    }
    for name, table in labelled.items()
]
resisted = {rule: btft.count_phases(table) for rule, table in diagrams.items()}
every = pd.concat(diagrams.values())
holds = every["phase"].isin(["bayesian", "both"])
stingy, loyal = holds[every["p1"] <= 0.4], holds[every["p1"] == 1]

# %% language="remark"
# **On this grid, reciprocity in the rich state decides most of it:** BTFT resists
# {{ stingy.mean():.0% }} of the strategies with $p^1 \le 0.4$, and only {{ loyal.mean():.0% }} of
# those with $p^1 = 1$.
# check: stingy.mean() > 0.95 and loyal.mean() < 0.1
# found: We asked for over 95% of the first, and under 10% of the second.
# BTFT mirrors what it sees. A stingy stranger is met with stinginess and earns little. A reliable
# one is met with cooperation, and earns more than two BTFT players do.
#
# The rule shapes the border. As in the paper, BTFT's area is largest on the fragile pasture and
# smallest on the middling one.
# check: (resisted["tau00"] - resisted["tau11"]).sign() > 0
# check: (resisted["tau11"] - resisted["tau10"]).sign() > 0
# found: It resists {{ resisted:±.0f }}.

# %% [markdown]
# Now explore. Pick a cell to see its line, and try the challenge.

# %% tags=["hide-input"]
widgets.explorer(page, {frame: diagrams})

# %% tags=["detail"] language="say"
# **The cells, counted.** @tab-areas counts each phase. As in the paper, every cell gets the same
# precision; `precision="phase"` would [spend the games on the close calls](method.ipynb).
# [An appendix](conventions.ipynb) shows what rounding the payoffs changes.

# %% tags=["hide-input", "detail"]
page.table(
    "areas",
    areas,
    f"""Numbers of cells, out of {grid**4}. BTFT resists those of the first two phases. The last
    column counts among the 16 pure strategies. An error is the spread of the count when the payoffs
    are redrawn within their own errors.""",
    ".0f",
)

# %% language="say"
# ## Is that a lot?
#
# To know, we need a control: put a habit in BTFT's place. Nothing is simulated then, and the
# diagram is exact. One control will recur through the book. *Generous TFT* copies its neighbour's
# last move, but forgives one defection in ten (Nowak and Sigmund, 1992). @fig-baseline tries every
# habit of the grid.

# %%
control = btft.phase_diagram(
    game, btft.generous_tft(), grid=grid, decimals=decimals
)
print(f"generous TFT resists {btft.count_phases(control):.0f} of {len(control)}")

# %% tags=["hide-input"]
habits = btft.reactive_grid(min(grid, 6))
controls = {
    "ALLD": btft.Reactive(0, 0, 0, 0),
    "TFT": btft.Reactive(1, 0, 1, 0),
    "generous TFT": btft.generous_tft(),
}
clouds, named, ranks = {}, {}, []
for rule in rules:
    payoffs = btft.payoff_matrix(page.game(rule), habits)
    own = payoffs.diagonal()
    phases = btft.classify(  # a row for each resident, a column for each stranger
        rr=own, rb=payoffs.T, br=payoffs, bb=own[:, None], decimals=decimals
    )
    resist = np.isin(phases, ["bayesian", "both"]).mean(axis=1)
    clouds[rule] = pd.DataFrame({"earn": own, "resist": resist})
    tables = {"BTFT": diagrams[rule]} | {
        name: page.phase_diagram(page.game(rule), habit)
        for name, habit in controls.items()
    }
    fractions = {
        name: btft.count_phases(table) / grid**4 for name, table in tables.items()
    }
    named[rule] = pd.DataFrame(
        {
            "earn": [t["bb"][0] for t in tables.values()],
            "resist": map(float, fractions.values()),
        },
        index=list(tables),
    )
    better = np.mean(resist > fractions["BTFT"].value)
    ranks.append(
        {
            "rule": rule,
            **fractions,
            "median": np.median(resist),
            "resist more": better,
        }
    )
page.figure(
    "baseline",
    invasion.residents(clouds, named),
    f"""Each dot is one of {len(habits)} habits as the resident: how many of the others it resists,
    against what it earns among its own kind.""",
    alt="For each rule, a cloud of points with BTFT marked inside it.",
    point="BTFT sits inside the cloud of habits.",
)
page.data("baseline", ranks)
resisting = {
    name: span((row[name] for row in ranks), ".0%") for name in ("BTFT", "median")
}

# %% language="remark"
# **Among the habits of this grid, BTFT's resistance is ordinary:** it resists
# {{ resisting["BTFT"] }} of them, and the median habit {{ resisting["median"] }}.
# check: all(-0.01 < row["BTFT"] - row["median"] < 0.2 for row in ranks)
# found: We asked that it be level with the median on each pasture, or up to 20 points above.
# ALLD resists almost everyone, so being hard to invade is no virtue in itself.
# check: all(row["ALLD"] > 0.99 for row in ranks)
# found: It resists {{ span((row["ALLD"] for row in ranks), ".0%") }}.
# Generous TFT both resists more than BTFT and earns more against itself.
# check: all(named[rule].loc["generous TFT"][what] > named[rule].loc["BTFT"][what]
#   for rule in rules for what in ("resist", "earn"))
# found: It resists {{ {r: named[r]["resist"]["generous TFT"] for r in rules}:.0% }}, and earns
#   {{ {r: named[r]["earn"]["generous TFT"] for r in rules}:.1f }}. BTFT resists
#   {{ {r: named[r]["resist"]["BTFT"] for r in rules}:.0% }}, and earns
#   {{ {r: named[r]["earn"]["BTFT"] for r in rules}:.1f }}.
#
# And resisting is not invading. About half of what BTFT resists is blue, ALLD included: there it
# holds its ground, but in an endless village it cannot grow from rare.
# check: all(0.4 < row["both are stable"] / row["BTFT resists"] < 0.6 for row in areas)
# check: all(diagrams[rule]["phase"].iloc[0] == "both" for rule in rules)
# found: The blue part is {{ span((x["both are stable"] / x["BTFT resists"] for x in areas), ".0%")
#   }}, and ALLD's phase is {{ {rule: diagrams[rule]["phase"].iloc[0] for rule in rules} }}.

# %% [markdown]
# To stay in a village is one thing. Can BTFT *arrive*, with the luck of
# [a small one](inf_evolution.ipynb)?

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Suppose that $\pi_{RR} = 2$, $\pi_{RB} = 4$, $\pi_{BR} = 3$ and $\pi_{BB} = 1$.
# Find the phase, and the share of R at rest. Check that both types then earn the same.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# $\text{lead}(0) = 4 - 1$ is positive and $\text{lead}(1) = 2 - 3$ is negative, so each invades the
# other and they coexist. By Eq. (2), $x^* = 3/(3+1) = 3/4$. There R earns
# $\tfrac34 \cdot 2 + \tfrac14 \cdot 4 = 2.5$, and B earns
# $\tfrac34 \cdot 3 + \tfrac14 \cdot 1 = 2.5$. The library calls this phase `mixed`.

# %% tags=["solution"]
print(btft.classify(rr=2, rb=4, br=3, bb=1))

# %% [markdown]
# **Exercise 2.** Which reactive stranger earns the most in a village of BTFT players?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# BTFT copies what it sees, so the way to get its cooperation is to show cooperation. We look for
# the largest $\pi_{RB}$; others may be within sampling error of it.

# %% tags=["solution"]
best = diagram.loc[diagram["rb"].idxmax()]
print(best["opponent"], "earns", btft.Measured(best["rb"], best["rb_stderr"]))

# %% tags=["hide-input", "answer"]
richest = [table.loc[table["rb"].idxmax()] for table in diagrams.values()]

# %% tags=["answer"] language="remark"
# On every pasture it is ALLC or a close relative, who always returns cooperation in the rich state.
# check: all(row["p1"] == 1 and row["p2"] + row["q2"] >= 1 for row in richest)
# found: It is {{ [row["opponent"] for row in richest] }}.
# Among these habits, the way to profit from BTFT is to be kind to it.

# %% [markdown]
# **Exercise 3.** Where both are stable, Eq. (2) gives a tipping point. What share of BTFT players
# does it take to overturn a village of ALLD?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# BTFT wins once the share of R is below $x^*$, so it needs
#
# $$
# 1 - x^* = \frac{\pi_{RR} - \pi_{BR}}{(\pi_{RR} - \pi_{BR}) + (\pi_{BB} - \pi_{RB})}.
# $$
#
# This is small when BTFT loses little to defectors and gains much from its own kind.

# %% tags=["solution"]
rr, rb, br, bb, phase = diagram.iloc[0][["rr", "rb", "br", "bb", "phase"]]
if phase == "both":
    print(f"about {(rr - br) / (rr - br + bb - rb):.0%} of the village")
else:
    print("there is no tipping point")
