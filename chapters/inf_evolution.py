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
# # A village of defectors

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # own or shared; the appendix on our readings explains it
trials = None  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals first; None does not
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another
grid = 6  # values on each axis of the grid of fixed controls

# %% tags=["remove-input"]
from dataclasses import replace
from itertools import product

from btft.plot import style
from btft.plot.population_panels import draw_courses
from btft_book.drawings import village
from btft_book.newcomers import in_last_place
from btft_book.page import Page, widgets
from btft_book.page.wording import horizons

page = Page("inf_evolution", globals())
page.folded("whole", "all-pure")

# %% [markdown]
# [Stability](ess_phase_diagrams.ipynb) says whether BTFT can stay. It does not say whether BTFT can
# arrive. Start with a village in which every herder overgrazes, and let strangers turn up now and
# then. **Does BTFT take over, is there more cooperation if it does, and would a habit have done as
# well?** Try it first.

# %% tags=["hide-input"]
widest = widgets.sandbox_pool(page.player())
widgets.sandbox(
    page,
    {r: page.evolve(page.game(r), widest, window=page.window) for r in rules},
)

# %% [markdown]
# ## One stranger's fate
#
# A stranger with a new strategy takes one herder's place, which is called a *mutation*. Each
# evening a random herder compares takings with a neighbour, and may copy the neighbour. In this
# section, all who play the new strategy count as strangers. Their number wanders up and down, until
# it is nobody or everybody. In the second case the strategy has *fixed*.
#
# Of $N$ herders, let $k$ be strangers (m, for mutation) and the rest residents (r). Write
# $\pi_{mr}$ for a stranger's payoff against a resident, and so on. Nobody plays against themselves,
# so the two types earn
#
# $$
# \begin{aligned}
# \pi_m(k) &= \frac{(k-1)\,\pi_{mm} + (N-k)\,\pi_{mr}}{N-1}, \\
# \pi_r(k) &= \frac{k\,\pi_{rm} + (N-k-1)\,\pi_{rr}}{N-1}.
# \end{aligned}
# $$
#
# A herder copies another with probability $1/(1 + e^{-\beta d})$, where $d$ is how much more the
# other earns (Traulsen et al., 2006). The *selection strength* $\beta$ runs from blind copying at 0
# to strict copying of the better. A resident looks at a stranger as often as the reverse, so the
# chances $T_k^\pm$ that $k$ goes up or down by one have the ratio
#
# $$
# \frac{T_k^-}{T_k^+} = e^{-\beta\,[\pi_m(k) - \pi_r(k)]}. \tag{1}
# $$

# %% language="say"
# Take three herders, and $\beta = \ln 2$, so that each unit of lead halves the ratio. Residents
# earn 1 against anyone. A stranger earns 0 against a resident, and 6 against another stranger: it
# needs company.
#
# - A lone stranger trails by 1. The ratio is 2, so its next move is up with chance 1/3.
# - Each of two strangers earns 3, a lead of 2. The ratio is 1/4, so the next move is up with chance
#   4/5.
#
# @fig-walk draws this walk. Let $\phi_k$ be the chance of fixing from $k$ strangers. Then
# $\phi_1 = \tfrac13 \phi_2$ and $\phi_2 = \tfrac45 + \tfrac15 \phi_1$, which gives $\phi_1 = 2/7$.
# A *neutral* stranger, who earns what the residents do, has 1/3.

# %% tags=["hide-input"]
page.figure(
    "walk",
    village.walk_figure(),
    "Three herders, with strangers filled in. Each arrow has its chance of being the next move.",
    alt="Four groups of three circles, with none to three filled, joined by arrows.",
    point="A stranger who starts at a loss can still take over.",
)

# %% [markdown]
# For any $N$, the same reasoning gives the *fixation probability*
#
# $$
# \rho = \phi_1 = \left[1 + \sum_{i=1}^{N-1} \prod_{k=1}^{i}
# e^{-\beta\,[\pi_m(k) - \pi_r(k)]}\right]^{-1}. \tag{2}
# $$

# %% [markdown] tags=["detail"]
# **The derivation, and the formula in code.** We have $\phi_0 = 0$ and $\phi_N = 1$. As in the
# example, $\phi_k$ is the average of $\phi_{k \pm 1}$, weighted by $T_k^\pm$. That gives
# $T_k^+(\phi_{k+1} - \phi_k) = T_k^-(\phi_k - \phi_{k-1})$. Each difference is thus the one before
# it times the ratio of Eq. (1). The first difference is $\phi_1$, and all of them add up to 1.
# Solving for $\phi_1$ gives Eq. (2).
#
# Under strong selection its terms overflow, so we work with logarithms.

# %% tags=["detail"]
import numpy as np


def log_fixation(rr, rm, mr, mm, N, beta):
    k = np.arange(1, N)
    stranger = ((k - 1) * mm + (N - k) * mr) / (N - 1)
    resident = (k * rm + (N - k - 1) * rr) / (N - 1)
    return -np.logaddexp.reduce(-beta * np.cumsum(stranger - resident), initial=0)


rho = np.exp(log_fixation(rr=1, rm=1, mr=0, mm=6, N=3, beta=np.log(2)))
print(f"{rho:.4f} and {2 / 7:.4f}")

# %% [markdown]
# ## From one resident to the next
#
# Suppose that each stranger has died out or fixed before the next appears. Evolution is then a walk
# from one resident strategy to another (Fudenberg and Imhof, 2006; Imhof and Nowak, 2010).
#
# In each *generation* one stranger appears. It has strategy $j$ with probability $\mu_j$, and fixes
# among $i$ with the chance $\rho_{ij}$ of Eq. (2). So $j$ replaces $i$ with probability
# $Q_{ij} = \mu_j\, \rho_{ij}$, and $Q_{ii}$ is what remains of 1. If $\mathbf x(t)$ holds each
# strategy's chance of being the resident after $t$ generations, then
#
# $$
# \mathbf x(t) = \mathbf x(0)\, Q^t . \tag{3}
# $$
#
# The village's cooperation is each strategy's $\gamma$ against itself, weighted by $\mathbf x(t)$.
# We stop at a *horizon*. The *long run*, which solves $\mathbf x = \mathbf x Q$, may lie far beyond
# it.
#
# The paper's *pool* is BTFT and the eight *selfish* habits, the pure ones with $p^1 = 0$. It leaves
# out everyone who returns cooperation on rich pasture, on purpose: can BTFT do the job in their
# absence?

# %%
from functools import partial

import btft

evolve = partial(
    btft.evolve,
    population=population,
    selection=selection,
    generations=generations,
    window=round(1 / (1 - discount)),  # the rounds that count for BTFT's γ
    trials=trials,
    self_trials="paper",
    seed=seed,
    decimals=decimals,
)
game = btft.Game(rules[-1], (r1, r2), discount, start, error)
player = btft.papers_btft(belief_grid)
selfish = btft.selfish_pool()  # ALLD is first, and the village starts there

# %% [markdown] tags=["detail"]
# **The paper's terms, and the long run.** The paper calls this the Imhof–Nowak–Fudenberg process,
# and sets it out in its Appendix D. It calls $\mathbf x$ the *frequencies*, and BTFT's $\mu_j$ its
# *mutation rate*. The fraction $\alpha$ of rich rounds is weighted like $\gamma$. Like the paper,
# we take BTFT's $\gamma$ and $\alpha$ over the first $1/(1-\delta)$ rounds, and discount those of
# the reactive strategies.
#
# The long run is the *stationary distribution*, and does not depend on the start. The library finds
# it by the method of Grassmann et al. (1985), which loses no tiny chance to rounding. The *time* to
# reach it is the first generation in which at most 0.05 of $\mathbf x(t)$ has still to move.

# %% tags=["hide-input", "detail"]
player = page.player()  # the same, unless the parameters ask for another reading

# %% [markdown]
# ## The paper's main result
#
# How much does the village cooperate at the horizon, without BTFT and with it?

# %%
print("the rule:", game.rule)
print("γ without BTFT:", evolve(game, selfish).final_cooperation)
print("γ with BTFT:   ", evolve(game, [*selfish, player]).final_cooperation)

# %% language="say"
# @fig-evolution follows it there on each pasture. As in the paper, BTFT is either half or a ninth
# of the strangers who come. Two of the selfish habits need names. The *miser*, $(0,0;1,0)$, defects
# when the pasture is rich and plays TFT when it is poor. The *contrarian*, $(0,1;1,0)$, does the
# same, but on rich pasture answers a D with a C.

# %% tags=["hide-input"]
HALF, NINTH, WITHOUT = ("BTFT is half", "BTFT is a ninth", "without BTFT")
names = {(0, 0, 0, 0): "ALLD", (0, 0, 1, 0): "miser", (0, 1, 1, 0): "contrarian"}
selfish = [replace(habit, name=names.get(habit.entries)) for habit in selfish]
pool = [*selfish, player]


def three_runs(game, **options):
    half_btft = [1] * len(selfish) + [len(selfish)]
    return {
        HALF: evolve(game, pool, mutation=half_btft, **options),
        NINTH: evolve(game, pool, **options),
        WITHOUT: evolve(game, selfish, **options),
    }


games = dict(zip(rules, page.games, strict=True))
runs = {rule: three_runs(game) for rule, game in games.items()}
evenly = {rule: runs[rule][NINTH] for rule in rules}
figure, axes = style.panels(len(rules), height=2.6, sharey=True)
for ax, rule in zip(axes[:, 0], rules, strict=True):
    draw_courses(ax, runs[rule], "cooperation")
    ax.set_title(style.title(rule))
axes[0, 0].set_ylabel("cooperation γ")
style.legend_below(figure)
page.figure(
    "evolution",
    figure,
    f"""{page.paper("Fig. 5")}, top row: cooperation in a village that starts as ALLD, with
    $N = {population}$ and β = {selection:g}. Bands are one standard error.""",
    alt="For each rule, three curves of cooperation over the generations.",
    point="BTFT raises cooperation on all three pastures, and most on the hardy one.",
)
page.data(
    "levels",
    [
        {
            "rule": style.label(rule),
            "run": scheme,
            "BTFT": np.nan if scheme == WITHOUT else run.final_frequency(player),
            "α": run.final_rich,
            **horizons(run),
        }
        for rule in rules
        for scheme, run in runs[rule].items()
    ],
)


def gain(rule, scheme):
    return (
        runs[rule][scheme].final_cooperation - runs[rule][WITHOUT].final_cooperation
    )


def in_charge(rule, scheme):
    return runs[rule][scheme].final_frequency(player)


tft_when_poor = [(habit.p2, habit.q2) == (1, 0) for habit in selfish]

# %% language="remark"
# **In the paper's pool, BTFT raises cooperation on every pasture within {{ generations:, }}
# generations.**
# check: all(gain(rule, scheme).sign() > 0 for rule in rules for scheme in (HALF, NINTH))
# found: As a ninth of the strangers it adds {{ {r: gain(r, NINTH) for r in rules}:±.3f }}, and as
#   half {{ {r: gain(r, HALF) for r in rules}:±.3f }}.
# It does most on the hardy one, from {{ runs["tau11"][WITHOUT].final_cooperation:.2f }} to
# {{ evenly["tau11"].final_cooperation:.2f }}.
# check: all(gain("tau11", NINTH) > gain(rule, HALF) for rule in ("tau00", "tau10"))
# found: As half of the strangers it adds {{ {r: gain(r, HALF) for r in rules}:.2f }}.
# On the hardy and the fragile pasture it takes over entirely.
# check: all(in_charge(rule, scheme) > 0.99
#   for rule in ("tau00", "tau11") for scheme in (HALF, NINTH))
# found: As a ninth of the strangers, its chance of holding the village is
#   {{ {r: in_charge(r, NINTH) for r in rules}:.0% }}.
# On the middling one some villages end as contrarians instead, so BTFT adds
# {{ gain("tau10", HALF):±.2f }} as half of the strangers, but only {{ gain("tau10", NINTH):.2f }}
# as a ninth.
# check: 0.01 < in_charge("tau10", NINTH) < 0.5 < in_charge("tau10", HALF) < 0.9
# found: Its chance of holding the village is {{ in_charge("tau10", HALF):.0% }} and
#   {{ in_charge("tau10", NINTH):.0% }}.
#
# On the fragile and the middling pasture there is some cooperation without BTFT, from misers and
# contrarians.
# check: all(runs[rule][WITHOUT].frequencies[-1] @ tft_when_poor > 0.9
#   for rule in ("tau00", "tau10"))
# found: Their chance of holding the village is
#   {{ {r: runs[r][WITHOUT].frequencies[-1] @ tft_when_poor for r in ("tau00", "tau10")}:.0% }}.

# %% tags=["detail"] language="say"
# **The paper's whole figure.** @fig-whole adds the rich rounds, and who is left.

# %% tags=["hide-input", "detail"]
page.figure(
    "whole",
    btft.plot.evolution(runs),
    f"""{page.paper("Fig. 5")}. Bars give each strategy's chance of being the resident, or
    frequency, at the horizon.""",
    alt="For each rule, two panels of curves over generations and two bar charts of strategies.",
)

# %% [markdown]
# The paper rounds its payoffs first, and we do not by default. [How one rounds](conventions.ipynb)
# can change this picture.
#
# ## The way in

# %% language="say"
# How does BTFT get in among defectors? @fig-invasions draws the likeliest routes. Selection
# *favours* a stranger who fixes more often than a neutral one. A *trap* is a resident against which
# it favours none. Only bad luck can dislodge it.

# %% tags=["hide-input"]
page.figure(
    "invasions",
    btft.plot.invasions(evenly),
    """Routes from ALLD, when BTFT is a ninth of the strangers. An arrow has the chance that its
    head is next, once some stranger does take over.""",
    alt="For each rule, boxes joined by arrows lead from ALLD on the left to the traps.",
    point="BTFT is a trap on each pasture, but on the middling one so is the contrarian.",
)
tau00 = page.game("tau00")
stones = btft.Reactive(0, 0, 1, 0), btft.Reactive(0, 1, 1, 0)  # q¹ is unused here
with_stone = evolve(tau00, pool)
without_stone = evolve(tau00, pool, mutation=[int(s not in stones) for s in pool])
ALLD, STONE, BTFT = 0, pool.index(stones[0]), pool.index(player)
fixes = np.exp(with_stone.log_fixation)
among_alld = {r: np.exp(run.log_fixation[ALLD, BTFT]) for r, run in evenly.items()}

# %% language="remark"
# BTFT fixes among ALLD a little more often than a neutral stranger on the middling pasture, and a
# little less often on the hardy one.
# check: 0.3 < population * among_alld["tau11"] < 1 < population * among_alld["tau10"] < 3
# found: Its chance is {{ among_alld:.1g }}, and a neutral stranger's {{ 1 / population:.1g }}.
# On the fragile one it needs a stepping stone: a miser gets in among the defectors, and returns
# enough of BTFT's kindness for BTFT to follow.
# check: fixes[ALLD, BTFT] < 1e-4 and fixes[STONE, BTFT] > 0.05
# check: 0.5 < population * fixes[ALLD, STONE] < 2
# found: BTFT fixes among ALLD with chance {{ fixes[ALLD, BTFT]:.1g }}, and among misers with
#   {{ fixes[STONE, BTFT]:.1g }}. A miser fixes among ALLD with {{ fixes[ALLD, STONE]:.1g }}.
# Ban misers and contrarians from the fragile pasture, and BTFT's chance of holding it falls from
# {{ with_stone.final_frequency(player):.0% }} to {{ without_stone.final_frequency(player):.0% }}.
# check: without_stone.final_frequency(player) < 0.05 < with_stone.final_frequency(player)
# found: We asked for a fall from above 5% to below.

# %% language="say"
# A curve that has gone flat need not have arrived. @fig-plateau runs on past the horizon.

# %% tags=["hide-input"]
page.figure(
    "plateau",
    village.plateau_figure(evenly),
    "The same villages over a very long time.",
    alt="BTFT's chance of being the resident, on a logarithmic axis of many decades.",
    point="On the middling pasture the horizon falls on a plateau.",
)

# %% language="remark"
# With two traps, a village falls into whichever it meets first. On the middling pasture BTFT has
# the long run, but that takes {{ power_of_ten(evenly["tau10"].settling_decades) }} generations.
# check: evenly["tau10"].stationary[BTFT] > 0.99 and evenly["tau10"].settling_time > 1e12
# found: Its long-run share is {{ evenly["tau10"].stationary[BTFT]:.0% }}. We asked for all of it,
#   and for a wait of over $10^{12}$.
# For any real village the plateau is the answer.

# %% [markdown]
# ## Would a habit do as well?

# %% language="say"
# So far we have compared BTFT with an empty place. To see whether *inference* is what helps, we
# need other *candidates* for its place, who learn nothing. One is generous TFT. The other is a
# *blind* habit, which never looks at its neighbour: it always cooperates on rich pasture, and six
# times in ten on poor, a chance that we picked because it does well. @tab-controls has both.

# %%
blind = btft.Reactive(1, 1, 0.6, 0.6)
for name, habit in ("generous TFT", btft.generous_tft()), ("blind", blind):
    print(f"{name}: γ =", evolve(game, [*selfish, habit]).final_cooperation)

# %% tags=["hide-input"]
candidates = {
    village.NOBODY: [],
    "BTFT": [player],
    "generous TFT": [btft.generous_tft()],
    "blind": [blind],
    "TFT": [btft.Reactive(1, 0, 1, 0)],
}
controls = {
    rule: {name: evolve(game, selfish + new) for name, new in candidates.items()}
    for rule, game in games.items()
}
rows = [
    {"rule": style.label(rule), "candidate": name} | horizons(run)
    for rule in rules
    for name, run in controls[rule].items()
]
page.table(
    "controls",
    [
        {"candidate": name}
        | {style.label(r): controls[r][name].final_cooperation for r in rules}
        for name in candidates
        if name != "TFT"
    ],
    f"""Cooperation after {generations:,} generations, with each candidate as a ninth of the
    strangers. The download has the long run.""",
    ".2f",
)
page.data("all-controls", rows)


def reached(name, rule):
    return controls[rule][name].final_cooperation


# %% language="remark"
# **In this pool and at this horizon, generous TFT brings more cooperation than BTFT on every
# pasture.**
# check: all((reached("generous TFT", r) - reached("BTFT", r)).sign(0.02) > 0 for r in rules)
# found: Generous TFT brings {{ {r: reached("generous TFT", r) for r in rules}:.2f }}; BTFT brings
#   {{ {r: reached("BTFT", r) for r in rules}:.2f }}.
# So inference is not needed. **On the fragile and the middling pasture, the blind habit brings more
# than either.**
# check: all(reached("blind", rule) > max(reached("generous TFT", rule), reached("BTFT", rule))
#   for rule in ("tau00", "tau10"))
# found: It brings {{ {r: reached("blind", r) for r in ("tau00", "tau10")}:.2f }}. @tab-controls has
#   the others.
# We suspect that there the pasture does the reciprocating, since it punishes a defector by staying
# poor. On the hardy pasture the blind habit adds nothing by the horizon.
# check: reached("blind", "tau11") < reached("nobody", "tau11") + 0.02
# found: It adds {{ reached("blind", "tau11") - reached("nobody", "tau11"):.2f }}.
# Plain TFT never repairs a bad opening, and brings less than BTFT.
# check: all(reached("TFT", rule) < reached("BTFT", rule) for rule in rules)
# found: TFT brings {{ {r: reached("TFT", r) for r in rules}:.2f }}; BTFT brings
#   {{ {r: reached("BTFT", r) for r in rules}:.2f }}.

# %% tags=["hide-input"]
rivals = btft.reactive_grid(min(grid, 6))
tried = {r: in_last_place(games[r], evenly[r], rivals) for r in rules}

# %% language="say"
# Is generous TFT a lucky pick? @fig-controls gives the place to each of {{ len(rivals):, }} habits
# from the grid.

# %% tags=["hide-input"]
page.figure(
    "controls",
    village.newcomers_figure(tried, controls),
    f"""Cooperation after {generations:,} generations with each candidate. The dots are spread
    sideways.""",
    alt="For each rule, dots of cooperation against p¹, with a horizontal line for BTFT.",
    point="Many habits beat BTFT, except on the hardy pasture.",
)


def ahead(habits, run):
    """Those that bring more cooperation than BTFT's `run` at the horizon."""
    return habits[habits["horizon"] > run.cooperation[-1]]


better = {rule: ahead(tried[rule], evenly[rule]) for rule in rules}
page.data(
    "candidates",
    [
        {"rule": style.label(rule)} | row
        for rule in rules
        for row in tried[rule].to_dict("records")
    ],
)

# %% language="remark"
# On the fragile and the middling pasture, more than a tenth of them beat BTFT.
# check: all(len(better[rule]) > len(rivals) / 10 for rule in ("tau00", "tau10"))
# found: The share that do is {{ {r: len(better[r]) / len(rivals) for r in rules}:.0% }}.
# **On the hardy one only a handful do, and all of those return every C when the grass is rich.**
# check: 0 < len(better["tau11"]) < 15 and all(better["tau11"]["p1"] == 1)
# found: {{ len(better["tau11"]) }} do.
# The paper leaves out such habits on purpose. BTFT's merit there is that it gets in soon.

# %% [markdown] tags=["detail"]
# **Between the grid's points.** On the hardy pasture we also tried habits near TFT: $p^1$ from 0.81
# to 0.99, $q^1$ and $q^2$ from 0 to 0.3, and $p^2$ at 0.9 and 1.

# %% tags=["hide-input", "detail"]
hardy = page.game("tau11")
with_btft = evolve(hardy, pool)
small = np.arange(7) / 20
near_tft = product(np.arange(81, 100) / 100, small, (0.9, 1), small)
finer = in_last_place(hardy, with_btft, [btft.Reactive(*e) for e in near_tft])
best_by_p1 = finer.round(9).groupby("p1")["horizon"].max().reset_index()
page.data("near-tft", best_by_p1)
least = ahead(best_by_p1, with_btft)["p1"].min()

# %% tags=["detail"] language="remark"
# On the hardy pasture, all that beat BTFT return a C more than nine times in ten.
# check: 0.9 <= least < 1
# found: The least $p^1$ among them is {{ least:.2f }}.

# %% [markdown]
# ## What BTFT needs

# %% language="say"
# Is it BTFT that helps, or the changing pasture? In @fig-fixed the pasture stays rich for good.

# %% tags=["hide-input"]
always_rich = page.game("fixed", start=1)
more = trials or 10**6  # the long run is a close call here
fixed = three_runs(always_rich, trials=more, self_trials=more)
fixed["generous TFT instead"] = evolve(always_rich, [*selfish, btft.generous_tft()])
page.figure(
    "fixed",
    village.one_state_figure(fixed, bars=NINTH),
    f"""{page.paper("Fig. 7")}. We have added the control. Habits that differ only on poor pasture
    are now the same.""",
    alt="Cooperation over generations, beside a bar chart of the final residents.",
    point="On a pasture that stays rich, BTFT makes no difference.",
)
page.data("fixed", [{"run": name} | horizons(run) for name, run in fixed.items()])
alld_when_rich = [i for i, s in enumerate(selfish) if (s.p1, s.q1) == (0, 0)]

everyone = btft.reactive_grid(2)
full = {rule: evolve(game, [*everyone, player]) for rule, game in games.items()}
unaided = {rule: evolve(game, everyone) for rule, game in games.items()}
reliable = [i for i, habit in enumerate(everyone) if habit.p1 == 1]

# %% language="remark"
# On that pasture only ALLD survives, under its four names, at the horizon and in the long run.
# check: fixed[NINTH].frequencies[-1, alld_when_rich].sum() > 0.99
# check: fixed[NINTH].stationary[alld_when_rich].sum() > 0.99
# found: BTFT has {{ fixed[NINTH].frequencies[-1, BTFT]:.0% }}, and in the long run
#   {{ fixed[NINTH].stationary[BTFT]:.0% }}.
# As the paper says, at its values BTFT needs the changing pasture. Generous TFT brings cooperation
# without one.
# check: fixed["generous TFT instead"].final_cooperation > 0.5
#
# Nor does BTFT survive kinder rivals. **Among all 16 pure habits it vanishes on every pasture, at
# the horizon and in the long run**, as the paper expects.
# check: all(max(full[rule].frequencies[-1, -1], full[rule].stationary[-1]) < 0.01 for rule in
#   rules)
# found: It has {{ {r: full[r].frequencies[-1, -1] for r in rules}:.0% }} at the horizon, and
#   {{ {r: full[r].stationary[-1] for r in rules}:.0% }} in the long run.
# There habits with $p^1 = 1$ take over, and cooperation reaches
# {{ span(run.final_cooperation for run in full.values()) }}, with BTFT or without.
# check: all(full[rule].frequencies[-1, reliable].sum() > 0.99 for rule in rules)
# check: all(abs(full[r].cooperation[-1] - unaided[r].cooperation[-1]) < 0.005 for r in rules)
# found: Those habits have {{ {r: full[r].frequencies[-1, reliable].sum() for r in rules}:.0% }}.
# We suspect that BTFT fosters cooperation where nothing better is on offer.

# %% tags=["detail"] language="say"
# **Who is left among all 16.** @fig-all-pure shows it.

# %% tags=["hide-input", "detail"]
page.figure(
    "all-pure",
    btft.plot.frequencies(full),
    f"""Each strategy's chance of being the resident after {generations:,} generations. All are
    equally likely as strangers.""",
    alt="For each rule, a bar chart of seventeen strategies.",
    point="Given the chance, reliable cooperators leave no room for BTFT.",
)
page.data(
    "all-pure",
    [
        {
            "rule": style.label(rule),
            "BTFT": run.final_frequency(player),
            "long-run BTFT": run.stationary_frequency(player),
            **horizons(run),
            "γ without BTFT": unaided[rule].final_cooperation,
        }
        for rule, run in full.items()
    ],
)

# %% [markdown]
# We have now rebuilt the paper's argument. Claim by claim, [does it hold](scorecard.ipynb)?
#
# ## Exercises
#
# **Exercise 1.** A stranger earns a constant $d$ more than the residents, whatever $k$ is. Sum the
# series in Eq. (2). If these are the only two habits, what are its odds in the long run?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Each product is $e^{-\beta d i}$, so the series is geometric, and
#
# $$
# \rho(d) = \frac{1 - e^{-\beta d}}{1 - e^{-N \beta d}} .
# $$
#
# As $d \to 0$ this tends to $1/N$, the neutral value. In the long run the flows between the two
# habits balance. If they turn up equally often, the odds are
# $\rho(d)/\rho(-d) = e^{\beta (N-1) d}$. So a lead, or a cost, matters once it is about
# $1/(\beta N)$.

# %% tags=["solution"]
N, beta, d = 20, 1, 0.1
chances = btft.fixation_probabilities([[0, 0], [d, d]], N, beta)
formula = (1 - np.exp(-beta * d)) / (1 - np.exp(-N * beta * d))
print(f"ρ: {formula:.6f} and {chances[0, 1]:.6f}")
print(
    f"odds: {np.exp(beta * (N - 1) * d):.4f} and {chances[0, 1] / chances[1, 0]:.4f}"
)

# %% [markdown]
# **Exercise 2.** Let the row's strategy earn $\begin{pmatrix} 8 & 0 \\ 1 & 9 \end{pmatrix}$ against
# the column's. With $N = 100$ and
# $\beta = 10$, both fixation probabilities are too small for a float. Which strategy has the
# long run, and how can you tell?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# With two strategies the flows must balance: $x_1 \rho_{12} = x_2 \rho_{21}$. So the logarithm of
# the odds is the difference of two logarithms, which no underflow can spoil. Now write Eq. (2) for
# the walk in each direction. The two sums differ by one factor, the product of all the ratios of
# Eq. (1), so $\rho_{21}/\rho_{12} = \prod_k T_k^-/T_k^+$ and
#
# $$
# \ln\frac{x_2}{x_1} = \beta \sum_{k=1}^{N-1} [\pi_m(k) - \pi_r(k)],
# $$
#
# with the second strategy as the stranger. Its lead averages 1 over those 99 values of $k$, so the
# log odds are $10 \times 99 = 990$, and the second strategy has the long run.

# %% tags=["solution"]
logs = btft.log_fixation_probabilities([[8, 0], [1, 9]], 100, 10)
print(f"log odds for the second: {logs[0, 1] - logs[1, 0]:.0f}")
print(btft.stationary_distribution([[8, 0], [1, 9]], 100, 10))

# %% [markdown]
# **Exercise 3.** On the middling pasture, stop the contrarian from ever arising. What becomes of
# BTFT?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Give that strategy a mutation weight of 0. At the paper's values it is the only deep trap besides
# BTFT, so we expect the plateau to go.

# %% tags=["solution"]
tau10 = btft.Game("tau10", (r1, r2), discount, start, error)
pool = [*selfish, player]
weights = [0 if strategy == btft.Reactive(0, 1, 1, 0) else 1 for strategy in pool]
run = evolve(tau10, pool, mutation=weights)
print("at the horizon:", run.final_frequency(player))
print("in the long run:", run.stationary_frequency(player))
print("log10 of the time:", run.settling_decades)

# %% tags=["answer"] language="remark"
# With the contrarian gone, there is no plateau: BTFT takes over well within the horizon.
# check: run.final_frequency(player) > 0.99 and run.settling_time < generations / 2
# found: Its chance at the horizon is {{ run.final_frequency(player):.0% }}, and the long run takes
#   {{ power_of_ten(run.settling_decades) }} generations.
