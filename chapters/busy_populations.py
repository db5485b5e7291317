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
# # A busier village

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # own or shared; the appendix on our readings explains it
trials = 4096  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, where they are rare

# %% tags=["remove-input"]
from btft.plot import style
from btft_book.drawings import village
from btft_book.page import Page
from btft_book.thought import of_runs

page = Page("busy_populations", globals(), trials=4096)

# %% [markdown]
# The paper's village is a quiet one. Each stranger's strategy has swept the
# village, or died out, before the next one appears. **Does [the paper's main
# result](inf_evolution.ipynb) survive frequent mutation?**
#
# ## Many habits at once
#
# All $N$ herders start with ALLD. In each *step*, one of them is drawn.
#
# - With probability $\mu$, the *mutation rate*, a stranger takes its place, with a strategy drawn
#   at random from the pool. It may match the old one.
# - Otherwise it looks at another herder, drawn at random. It copies that herder with probability
#   $1/(1 + e^{-\beta d})$, where $d$ is how much more the other earns.
#
# This is the imitation of the paper's Appendix D (Traulsen et al., 2006), except that strangers do
# not wait their turn. If $n_j$ herders use strategy $j$, one who uses $i$ earns its mean against
# the others,
#
# $$
# \pi_i = \frac{\sum_j n_j\, \pi_{ij} - \pi_{ii}}{N - 1}. \tag{1}
# $$
#
# Cooperation $\gamma$ is now a mean over all pairs of different herders, and then over all steps up
# to the horizon. Every pair's $\gamma$ is discounted here, BTFT's too.
#
# Nine strategies among 100 herders make over $10^{11}$ different villages, so we simulate. A single
# run cannot tell how lucky it was, so `btft.imitate` makes several. Its standard errors cover their
# luck and the simulated payoffs.
#
# It also checks whether the runs have *forgotten their start*. They have not if they disagree, if
# they are still drifting, or if a run that starts with another strategy ends elsewhere. Their means
# then hold for this start and this horizon, and are not the long run. The library warns of that. We
# silence the warning, and mark such results instead.

# %% language="say"
# Each result keeps the history of one of its runs. @fig-path has one in the paper's pool at a low
# rate, and one at a high rate.

# %%
import warnings
from dataclasses import replace
from functools import partial

import btft

warnings.simplefilter("ignore", btft.NotMixedWarning)
steps = 500_000  # the horizon
imitate = partial(
    btft.imitate,
    population=population,
    selection=selection,
    steps=steps,
    trials=trials,
    self_trials="paper",
    seed=seed,
)
game = btft.Game(rules[0], (r1, r2), discount, start, error)
player = btft.Bayesian(belief_grid, frame, impossible="skip")  # the paper's

# %%
names = {(0, 0, 0, 0): "ALLD", (0, 0, 1, 0): "miser", (0, 1, 1, 0): "contrarian"}
selfish = [replace(x, name=names.get(x.entries)) for x in btft.selfish_pool()]
quiet = imitate(game, [*selfish, player], mutation_rate=0.01)
loud = imitate(game, [*selfish, player], mutation_rate=0.3)
figure = btft.plot.imitation({"μ = 0.01": quiet, "μ = 0.3": loud})

# %% tags=["hide-input"]
page.figure(
    "path",
    figure,
    f"""Who lives in the village, step by step, on the {style.title(game.rule)} pasture. Each colour
    is the share of one strategy, and the line is cooperation.""",
    alt="Two stacked charts of the strategies' shares over time, each with a line for cooperation.",
    point="At a high rate the resident lives in a crowd of strangers.",
)


def commonest(run):
    return run.path.max(axis=1).mean()


# %% language="remark"
# At the low rate the picture is nearly the paper's: one resident at a time, and sudden changes
# between them.
# check: commonest(quiet) > 0.85
# At the high rate the commonest strategy holds only {{ commonest(loud):.0% }} of this village on
# average.
# check: commonest(loud) < 0.75
# It must do well against the strangers, and not only against itself.

# %% [markdown]
# ## The paper's pool

# %% language="say"
# One run is an anecdote, so now we average. To see what is BTFT's own doing, we give its place in
# turn to generous TFT, to plain TFT and to nobody. Both habits open with a coin toss, like the rest
# of the pool, and all are equally likely as strangers. @fig-rates has the result. At μ = 0.01
# only {{ steps // 100:, }} strangers come, and each mean includes the wait for the
# candidate.

# %% tags=["hide-input"]
RATES = 0.01, 0.1, 0.3
games = dict(zip(rules, page.games, strict=True))
tft = btft.Reactive(1, 0, 1, 0)
candidates = {
    "BTFT": [player],
    "generous TFT": [btft.generous_tft()],
    "TFT": [tft],
    village.NOBODY: [],
}


def runs_for(rule, name, mu):
    """More where they differ more. On the middling pasture, a few can all end in the same trap."""
    if name != "BTFT":
        return 8
    return 64 if rule == "tau10" and mu <= 0.1 else 16


def at_each_rate(rule, name):
    pool = selfish + candidates[name]
    return [
        imitate(games[rule], pool, mutation_rate=mu, runs=runs_for(rule, name, mu))
        for mu in RATES
    ]


busy = {
    rule: {name: at_each_rate(rule, name) for name in candidates} for rule in rules
}
horizon = f"Means over {steps:,} steps from ALLD"
page.figure(
    "rates",
    village.busy_figure(busy),
    f"""Cooperation with each candidate, with one standard error. {horizon}. A hollow mark is for
    runs that have not forgotten their start.""",
    alt="For each rule, four lines of cooperation against the mutation rate.",
    point="At moderate rates BTFT still helps, and generous TFT helps more.",
)


def remembering(runs):
    return ", ".join(f"{r.mutation_rate:g}" for r in runs if not r.mixed) or "–"


page.data(
    "rates",
    [
        {
            "rule": style.label(rule),
            "candidate": name,
            **{f"μ = {run.mutation_rate:g}": run.cooperation for run in runs},
            "start not forgotten at": remembering(runs),
        }
        for rule in rules
        for name, runs in busy[rule].items()
    ],
)


def found(rule, name, mu):
    return busy[rule][name][RATES.index(mu)]


def gain(rule, name, mu, over=village.NOBODY):
    return found(rule, name, mu).cooperation - found(rule, over, mu).cooperation


def leads_over_btft(name):
    return [gain(rule, name, mu, over="BTFT") for rule in rules for mu in RATES]


# %% language="remark"
# At μ = 0.01 and 0.1, BTFT still lifts cooperation by more than 0.1 on the fragile and the hardy
# pasture, within this horizon.
# check: all(gain(r, "BTFT", mu).sign(0.1) > 0 for r in ("tau00", "tau11") for mu in (0.01, 0.1))
# Heavy mutation can undo that. At μ = 0.3 on the hardy pasture, where it did best, its share is
# {{ found("tau11", "BTFT", 0.3).frequency(player):.2f }} and cooperation is no higher than without
# it.
# check: abs(gain("tau11", "BTFT", 0.3)) < 0.02
# Those runs have forgotten their start, so waiting should not help.
# check: found("tau11", "BTFT", 0.3).mixed
#
# Generous TFT brings more cooperation than BTFT at every rate and on every pasture.
# check: all(lead.sign() > 0 for lead in leads_over_btft("generous TFT"))
# Even plain TFT is never clearly behind BTFT.
# check: all(lead.sign() >= 0 for lead in leads_over_btft("TFT"))

# %% [markdown]
# ## Plain TFT in a quiet village and a busy one

# %% tags=["hide-input"]
rare_tft = page.evolve(games[rules[-1]], [*selfish, tft])
busy_tft = found(rules[-1], "TFT", 0.01)
partner = busy_tft.frequencies[:-1].argmax()
caveat = "" if busy_tft.mixed else ", in runs that have not forgotten their start"

# %% language="say"
# On the {{ title(rules[-1]) }} pasture, TFT gives a cooperation of
# {{ rare_tft.final_cooperation:.2f }} after {{ generations:, }} generations of rare strangers. At
# μ = 0.01 it gives {{ busy_tft.cooperation:±.2f }}{{ caveat }}.

# %% language="remark"
# The two processes disagree sharply.
# check: busy_tft.cooperation - rare_tft.final_cooperation > 0.3
# TFT and one selfish habit, {{ str(selfish[partner]) }}, can each invade the other, and so they
# live side by side for a long time.
# check: busy_tft.payoffs[partner, -1] > busy_tft.payoffs[-1, -1]
# check: busy_tft.payoffs[-1, partner] > busy_tft.payoffs[partner, partner]
# check: busy_tft.frequencies[partner] + busy_tft.frequencies[-1] > 0.9
# The paper's process counts only villages with one strategy, and so misses that cooperation.
# Mutation must be very rare indeed before that is a fair summary.

# %% [markdown]
# ## Where the start decides

# %% language="say"
# A mean over runs that remember their start may describe none of them. @tab-starts starts the
# village on the middling pasture with the contrarian and with BTFT. At the paper's values these are
# the quiet village's two traps.


# %% tags=["hide-input"]
def starting_with(first):
    rest = [other for other in [*selfish, player] if other != first]
    return imitate(page.game("tau10"), [first, *rest], mutation_rate=0.1, runs=16)


contrarian = next(habit for habit in selfish if habit.name == "contrarian")
trapped, settled = starting_with(contrarian), starting_with(player)
page.table(
    "starts",
    [
        {
            "start": style.name(run.strategies[0]),
            "BTFT's share": of_runs(run.frequency(player), run),
            "γ": of_runs(run.cooperation, run),
        }
        for run in (trapped, settled)
    ],
    f"""Two starts on the middling pasture at μ = 0.1. Means of 16 runs over {steps:,} steps. These
    cannot rule out a rare escape, and the errors allow for one.""",
    ".2f",
)

# %% language="remark"
# On the middling pasture a village of BTFT stays one within the horizon, and a village of
# contrarians keeps BTFT out.
# check: settled.frequency(player) > 0.85 and trapped.frequency(player) < 0.03
# check: (settled.frequency(player) - trapped.frequency(player)).sign() > 0
# From ALLD, chance picks the trap. So BTFT's mark for the middling pasture in @fig-rates averages
# two very different outcomes, and our runs cannot tell which has the long run.
# check: not found("tau10", "BTFT", 0.1).mixed
# check: 0.03 < found("tau10", "BTFT", 0.1).frequency(player) < 0.85

# %% [markdown]
# ## When cooperators may enter

# %% language="say"
# The paper also discusses the pool of all 16 pure habits. @tab-pure has it at μ = 0.1.

# %% tags=["hide-input"]
pure = btft.reactive_grid(2)
with_btft, unaided = (
    {rule: imitate(games[rule], pool, mutation_rate=0.1, runs=8) for rule in rules}
    for pool in ([*pure, player], pure)
)
page.table(
    "pure",
    [
        {
            "rule": style.label(rule),
            "BTFT's share": of_runs(run.frequency(player), run),
            "γ": of_runs(run.cooperation, run),
            "γ without BTFT": of_runs(unaided[rule].cooperation, unaided[rule]),
        }
        for rule, run in with_btft.items()
    ],
    f"BTFT among all 16 pure habits. {horizon}.",
    ".2f",
)

# %% language="remark"
# BTFT has little more than the share that mutation alone supplies (Exercise 2).
# check: all(run.frequency(player) < 0.02 for run in with_btft.values())
# Cooperation there is high without BTFT.
# check: all(run.cooperation > 0.7 for run in unaided.values())
# [Another kind of learner](thinking.ipynb) does better in this village.

# %% tags=["opening"] language="remark"
# **BTFT still raises cooperation when strangers are frequent, on the fragile and the hardy pasture.
# But plain TFT then does at least as well, and generous TFT better.**
# check: all(gain(r, "BTFT", mu).sign(0.1) > 0 for r in ("tau00", "tau11") for mu in (0.01, 0.1))
# check: all(lead.sign() >= 0 for lead in leads_over_btft("TFT"))
# check: all(lead.sign() > 0 for lead in leads_over_btft("generous TFT"))
# That is for the paper's pool, mutation rates of 0.01 and 0.1, and {{ steps:, }} steps from ALLD.
# Not all runs forget that start. On the middling pasture the result depends on who is there first.
# check: settled.frequency(player) - trapped.frequency(player) > 0.8
# On the hardy pasture BTFT stops helping when three steps in ten are mutations.
# check: abs(gain("tau11", "BTFT", 0.3)) < 0.02

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** What is $\gamma$ in the long run at $\mu = 1$? Does it depend on $N$ or $\beta$?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Nobody copies, so each herder has an independent draw from the pool. Two different herders have
# strategies $i$ and $j$ with probability $w_i w_j$, where $w$ are the mutation weights. So
# $\gamma = \sum_{i,j} w_i w_j\, \gamma_{ij}$, whatever $N$ and $\beta$ are. With equal weights it
# is the plain mean over all pairings.

# %% tags=["solution"]
pairings = [btft.play(game, a, b).cooperation for a in selfish for b in selfish]
run = imitate(game, selfish, mutation_rate=1, steps=100_000)
print(f"formula: {sum(pairings) / len(pairings):.3f}, simulated: {run.cooperation}")

# %% [markdown]
# **Exercise 2.** A hopeless strategy is never copied, and a herder who has it gives it up whenever
# it is drawn. It is a fraction $w$ of all strangers. What is its mean share $x$ of the village?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# In one step it gains a herder with probability $\mu w$, and loses one with probability $x$. These
# balance at $x = \mu w$. For $\mu = 0.1$ and $w = 1/17$ that is 0.006. A share near this floor
# means that selection gives a strategy no support. Here is BTFT among the 16 pure habits.

# %% tags=["solution"]
run = imitate(game, [*btft.reactive_grid(2), player], mutation_rate=0.1, runs=8)
print(f"floor: {0.1 / 17:.4f}, BTFT: {run.frequency(player):.4f}")
