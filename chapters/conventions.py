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
# # Do our readings matter?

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
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
import btft
import pandas as pd
from btft.plot import style
from btft_book.page import Page

page = Page("conventions", globals())

# %% language="say"
# The paper's text leaves several things open. Here we try two of them: how two Bayesian players
# read one another, and how payoffs are rounded.
#
# ## Two frames
#
# When [both players are Bayesian](bayesian_engine.ipynb), each needs $\boldsymbol\sigma$. That
# lists the first player's action first, but the likelihood wants one's own action first. What the
# first player calls CD, the second should call DC. There are two readings, which we call *frames*.
#
# - In the **own** frame, each player reads $\boldsymbol\sigma$ from its own seat, as the derivation
#   requires. This is the library's default.
# - In the **shared** frame, both put the same $\boldsymbol\sigma$ into the same formula. The second
#   still reads CD, and so attaches $p$ and $q$ to the wrong player's action. Results are averaged
#   over the two seats.
#
# The paper's Appendix F reports $\gamma$ and $\alpha$ as plain averages over the first
# $1/(1-\delta)$ rounds. @tab-frames does the same in both frames. The option
# `impossible="skip"` makes a player ignore [evidence that it held
# impossible](corner_strategies.ipynb).

# %%
import btft

game = btft.Game(rules[0], (r1, r2), discount, start, error)
window = round(1 / (1 - discount))
for name in "shared", "own":
    both = btft.Bayesian(belief_grid, name, impossible="skip")
    print(name, btft.play(game, both, both, trials, window=window, seed=seed))

# %% tags=["hide-input"]
rows, misses, areas = [], {"shared": [], "own": []}, {"shared": [], "own": []}
for rule in rules:
    for name in misses:
        both = page.player(frame=name)
        match = page.play(page.game(rule), both, both, window=window)
        areas[name].append(
            btft.count_phases(page.phase_diagram(page.game(rule), both))
        )
        row = {
            "rule": style.label(rule),
            "frame": name,
            "cells resisted": areas[name][-1],
        }
        row |= {"γ": match.measured_cooperation, "α": match.measured_rich}
        if page.same_model:
            gamma, alpha = btft.published.SELF_PLAY[rule]
            row |= {"the paper's γ": gamma, "the paper's α": alpha}
            misses[name].append(
                max(abs(match.cooperation - gamma), abs(match.rich - alpha))
            )
        rows.append(row)
page.table(
    "frames",
    rows,
    f"""BTFT against itself over the first {window} rounds, and how many of the {grid**4} cells of
    its phase diagram it then resists.""",
    dict.fromkeys(["γ", "α", "the paper's γ", "the paper's α"], ".3f")
    | {"cells resisted": ".0f"},
)


def village(rule, name):
    pool = [*btft.selfish_pool(), page.player(frame=name)]
    return page.evolve(page.game(rule), pool, window=window).final_cooperation


shifts = [abs(village(rule, "own") - village(rule, "shared")) for rule in rules]
moved = {
    rule: own - shared
    for rule, own, shared in zip(rules, areas["own"], areas["shared"], strict=True)
}

# %% language="remark"
# In the shared frame all six published values are met to within {{ max(misses["shared"]):.3f }},
# while the own frame misses by {{ max(misses["own"]):.2f }}.
# check: max(misses["shared"]) < btft.published.SELF_PLAY_TOLERANCE < max(misses["own"])
# given: page.same_model  # the paper's own parameters
# That much is measured. From it we *infer* that the paper's simulation used the shared frame, so
# the chapters that reproduce the paper use it too. The authors have
# [published their code](https://github.com/ArunavaHub/BayesianStochasticGame), which would settle
# this. We could not reach it from where we worked.
#
# Of the four payoffs, the frame changes only $\pi_{BB}$, but that number enters every cell of a
# phase diagram. The frame moves BTFT's area by a few per cent at most.
# check: all(abs(moved[rule]) < 0.05 * grid**4 for rule in rules)
# In [the paper's village](inf_evolution.ipynb) the frame moves cooperation by less than 0.02.
# check: max(shifts) < 0.02

# %% language="say"
# ## How large is the sampling error?
#
# The paper averages $10^5$ games, so the standard error of a payoff is its spread from game to
# game, divided by $\sqrt{10^5}$. Its Appendix C puts that error at about 0.1, and so rounds all
# payoffs to one decimal. @tab-errors measures it.

# %% tags=["hide-input"]
player, errors = page.player(), []
for rule in rules:
    for name, other in {"TFT": btft.Reactive(1, 0, 1, 0), "BTFT": player}.items():
        match = page.play(page.game(rule), player, other)
        errors.append(
            {
                "rule": style.label(rule),
                "BTFT against": name,
                "payoff": match.measured_payoffs[0],
                "error of 10⁵ games": match.spread[0] / 1e5**0.5,
                "the same ÷ (1 − δ)": match.spread[0] / 1e5**0.5 / (1 - discount),
            }
        )
page.table(
    "errors",
    errors,
    "BTFT's payoff, and the error that the paper's method would give it.",
)
largest = max(row["error of 10⁵ games"] for row in errors)

# %% language="remark"
# The largest error here is {{ largest:.2f }}, about a tenth of the published figure.
# check: 0.005 < largest < 0.015
# The last column shows a likely cause: without the factor $1-\delta$ in the payoff, the errors are
# of the published order. Rounding can move a payoff by 0.05, which is several standard errors. So
# this book does not round unless you set `decimals`.

# %% language="say"
# ## Rounding the phase diagrams
#
# Rounding can turn close calls into ties. @fig-rounded shows the
# [phase diagrams](ess_phase_diagrams.ipynb) with `decimals=1`, and halves taken to the even digit.

# %% tags=["hide-input"]
rounded = {
    rule: page.phase_diagram(page.game(rule), player, decimals=1) for rule in rules
}
page.figure(
    "rounded",
    btft.plot.phases(rounded),
    "The phase diagrams, with every payoff rounded to one decimal first.",
    alt="The phase diagrams again, after rounding.",
    point="Rounding turns blue cells green, and hardly moves the red.",
)
changes = []
for rule, area in zip(rules, areas[frame], strict=True):
    before, after = (
        page.phase_diagram(page.game(rule), player)["phase"],
        rounded[rule]["phase"],
    )
    changes.append(
        {
            "rule": rule,
            "changed": int((before != after).sum()),
            "blue to green": int(
                ((before == "both") & (after == "bayesian")).sum()
            ),
            "resisted": area,
            "resisted, rounded": btft.count_phases(rounded[rule]),
        }
    )
page.data("rounded_cells", changes)
changed = sum(row["changed"] for row in changes)

# %% language="remark"
# Rounding changes {{ changed / len(rules) / grid**4:.0% }} of all cells, most of them from blue to
# green.
# check: sum(row["blue to green"] for row in changes) > changed / 2
# Against a stingy opponent $\pi_{RR}$ and $\pi_{BR}$ are small and close together, so rounding
# makes them tie, and the tie goes to BTFT. The area that BTFT resists hardly moves with rounding.
# check: all(abs(row["resisted"] - row["resisted, rounded"]) < 0.05 * grid**4 for row in changes)

# %% language="say"
# ## Rounding the village
#
# In [a village](inf_evolution.ipynb), fixation depends on a payoff $\pi$ roughly through
# $e^{\beta N \pi}$. When $\beta N$ is large, even a change of 0.05 matters. The paper's Appendix C
# says that it rounds, and once says "truncated". It does not say what happens to a half. So 0.25
# may become 0.2, by truncating or by taking halves to the even digit, or 0.3, by taking them up.
# @tab-roundings tries each.

# %% tags=["hide-input"]
conventions = {
    "no rounding": {"decimals": None},
    "truncated": {"decimals": 1, "rounding": "truncate"},
    "halves to even": {"decimals": 1, "rounding": "even"},
    "halves up": {"decimals": 1, "rounding": "up"},
}
pool, rival = [*btft.selfish_pool(), player], btft.Reactive(0, 1, 1, 0)
shares = {name: {} for name in conventions}
for name, convention in conventions.items():
    for rule in rules:
        options = {"window": window, **convention}
        ninth = page.evolve(page.game(rule), pool, **options)
        half = page.evolve(page.game(rule), pool, mutation=[1] * 8 + [8], **options)
        shares[name][rule] = {
            "rule": style.label(rule),
            "payoffs": name,
            "BTFT, half": half.final_frequency(player),
            "BTFT, a ninth": ninth.final_frequency(player),
            "contrarian, a ninth": ninth.final_frequency(rival),
            "long-run BTFT": ninth.stationary_frequency(player),
            "log₁₀ time": ninth.settling_decades,
        }
outcomes = [shares[name][rule] for rule in rules for name in conventions]
page.table(
    "roundings",
    pd.DataFrame(outcomes).drop(columns=["long-run BTFT", "log₁₀ time"]),
    f"""The chance of being the resident after {generations:,} generations, when BTFT is half of the
    strangers or a ninth.""",
    ".2f",
)
page.data("roundings-long-run", outcomes)


def holds(name):
    """Whether BTFT is the likely resident, in each of the paper's runs."""
    columns = "BTFT, half", "BTFT, a ninth"
    return [row[x] > 0.5 for row in shares[name].values() for x in columns]


# %% language="remark"
# In the paper BTFT takes over on the fragile and the hardy pasture, while on the middling one the
# contrarian leads when BTFT is a ninth of the strangers; only unrounded and truncated payoffs give
# that result.
# check: [min(s[r]["BTFT, a ninth"] for r in ("tau00", "tau11")) > 0.9 for s in shares.values()]
#     == [True, True, True, False]
# check: [s["tau10"]["contrarian, a ninth"] > 0.5 for s in shares.values()]
#     == [True, True, False, False]
# found: The table shows who leads.
# With halves to the even digit, as Python rounds, BTFT leads on the middling pasture too. With
# halves up, the takeover of the other two fails within the horizon. We suspect ALLD's payoff. On
# the fragile pasture it earns exactly {{ btft.payoff_matrix(game, pool[:1])[0, 0] }} against
# itself, and rounding that up should make it much harder to leave. The long run is BTFT under every
# convention.
# check: all(row["long-run BTFT"] > 0.99 for row in outcomes)
#
# Truncation is not a perfect fit either. On the middling pasture, as half of the strangers, BTFT
# then gets {{ shares["truncated"]["tau10"]["BTFT, half"]:±.2f }}, where the paper finds a large
# gain.
# check: shares["truncated"]["tau10"]["BTFT, half"] < 0.5
# So the table cannot say which convention the authors used.

# %% tags=["opening"] language="remark"
# **It hardly matters how two Bayesian players read each other,** and neither that nor rounding
# changes the number of habits that BTFT resists by more than a few per cent.
# check: all(abs(change) < 0.05 * grid**4 for change in moved.values()) and max(shifts) < 0.02
# check: all(abs(row["resisted"] - row["resisted, rounded"]) < 0.05 * grid**4 for row in changes)
# **But in a village, rounding can matter a lot:** each of three ways to cut payoffs to one decimal
# changes whether BTFT most often holds the village after {{ generations:, }} generations, in at
# least one run.
# check: all(holds(name) != holds("no rounding") for name in [*conventions][1:])
# found: Those that change it are {{ [x for x in conventions if holds(x) != holds("no rounding")]
#   }}.
# The payoffs are precise enough to need no rounding.

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Rounding raises what a resident earns against itself by 0.05, and changes nothing
# else. By about what factor does that cut a stranger's odds of taking over?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# With $k$ strangers, a resident meets its own kind with chance $(N-k-1)/(N-1)$. Summed over $k$,
# the stranger's lead falls by $0.05\,(N-2)/2$. Its odds of taking over, against those of the way
# back, fall by the factor $e^{-0.05\,\beta\,(N-2)/2}$.

# %% tags=["solution"]
import math

print(f"{math.exp(-0.05 * selection * (population - 2) / 2):.1e}")
