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
# # Why BTFT works, and where

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 3  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # own or shared; the appendix on our readings explains it
trials = 1024  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
import itertools

from btft.plot import style
from btft_book.drawings.maps import largest_error, map_figure, sweep_figure
from btft_book.drawings.rankings import bars_figure
from btft_book.page import Page
from btft_book.page.wording import horizons, horizons_caption

page = Page("atlas", globals(), grid=3, frame="own", trials=1024)
page.folded(
    "ingredients",
    "memories",
    "all-resisted",
    "patience",
    "sweeps",
    "sweeps-long-run",
)

# %% [markdown]
# At the paper's values, BTFT brings cooperation to a village of defectors. **Which part of it does
# the work, and on which pastures does it work at all?**
#
# ## Two gates
#
# Return to [the paper's village](inf_evolution.ipynb) on the hardy pasture $\tau_{11}$: eight
# selfish habits, and a candidate who is a ninth of the strangers. Everyone starts as ALLD. To
# succeed, the candidate must pass two gates.
#
# - It must **get in**. We measure its *arrival*: the chance that a single candidate takes over from
#   ALLD.
# - It must **stay in**. That takes a positive *margin*: its payoff against itself, less the most
#   that a selfish habit earns against it.

# %%
from functools import partial

import btft
import numpy as np

evolve = partial(
    btft.evolve,
    population=population,
    selection=selection,
    generations=generations,
    trials=trials,
    self_trials="paper",
    seed=seed,
)


def village(game, *candidates, **changes):
    pool = [*btft.selfish_pool(), *candidates]
    return evolve(game, pool, window=round(1 / (1 - game.discount)), **changes)


# This BTFT ignores evidence that it thought impossible, which some rules can produce.
player = btft.Bayesian(belief_grid, impossible="skip")

# %% [markdown] tags=["detail"]
# **Why its numbers differ a little from the paper's.** When two BTFT players meet, the paper's
# numbers fit a reading in which both take $\boldsymbol\sigma$ from one side of the table. In our
# own work each takes it from its own side. [An appendix](conventions.ipynb) compares the two.

# %% tags=["hide-input", "detail"]
player = page.player()  # the same, unless the parameters ask for another reading


# %%
def arrival(run):
    return run.log_fixation[0, -1] / np.log(10)  # as a power of ten


def margin(run):
    return run.payoffs[-1, -1] - run.payoffs[:-1, -1].max()


tau11 = btft.Game("tau11", (r1, r2), discount, start, error)
run = village(tau11, player)
print(f"log10 arrival {run.measure(arrival):.1f}, margin {run.measure(margin):.2f}")

# %% language="say"
# Now we take BTFT apart, one ingredient at a time, and see which gate closes.
#
# - **No extreme mode.** After one action the mode is usually all 0s or all 1s, so BTFT jumps to
#   conclusions. This player draws its guess from the whole belief instead.
# - **Short memory.** [Old evidence fades](biases.ipynb) within a round or two.
# - **No round 1.** It does not read the opening as evidence.
# - **No $\boldsymbol\sigma$.** It uses the observed likelihood of
#   [our example by hand](likelihood.ipynb). That also discards round 1.
#
# The controls are TFT and generous TFT, which infer nothing.
# @fig-gates shows both gates, and the cooperation that follows.


# %% tags=["hide-input"]
def loss(run):
    """What the candidate earns against ALLD, below what ALLD earns from itself."""
    return run.payoffs[0, 0] - run.payoffs[-1, 0]


generous = btft.generous_tft()
variants = {
    "no extreme mode": page.player(estimate="sample"),
    "short memory": page.player(prior_weight=0.3),
    "no round 1": page.player(reads_opening=False),
    "no round 1, no σ": page.player(likelihood="observed"),
}
controls = {"TFT": btft.Reactive(1, 0, 1, 0), "generous TFT": generous}
parts = {}
for name, candidate in ({"BTFT": player} | variants | controls).items():
    run = village(tau11, candidate)
    parts[name] = {
        "loss": run.measure(loss),
        "log₁₀ arrival": run.measure(arrival),
        "margin": run.measure(margin),
        **horizons(run),
    }
whole, tame, forgetful, late, observed, tft, habit = parts.values()
columns = {"getting in": "log₁₀ arrival", "staying in": "margin", "the result": "γ"}
colours = {name: style.colour(name) for name in parts}
colours |= dict.fromkeys(variants, style.BAYESIAN_SHADES[2])
gates = {
    title: {name: part[column] for name, part in parts.items()}
    for title, column in columns.items()
}
page.figure(
    "gates",
    bars_figure(gates, columns, colours),
    f"""BTFT on the hardy pasture, four players who each lack an ingredient, and two controls. An
    arrival of −2 is one chance in a hundred, so there a short bar is good. γ is cooperation after
    {generations:,} generations.""",
    alt="Three bar charts over seven players: the chance of arrival, the margin and cooperation.",
    point="Without its extreme mode BTFT is shut out. Without its memory it is driven out.",
)

# %% language="remark"
# **In this village the extreme mode gets BTFT in:** without it, it loses twice as much to ALLD, and
# it almost never arrives.
# check: 1.7 < tame["loss"] / whole["loss"] < 2.3 and tame["log₁₀ arrival"] < -7 and tame["γ"] < 0.1
# found: Its loss goes from {{ whole["loss"]:±.2f }} to {{ tame["loss"]:±.2f }}, and its log₁₀
#   arrival from {{ whole["log₁₀ arrival"]:±.1f }} to {{ tame["log₁₀ arrival"]:±.1f }}.
# **Its memory keeps it in:** with a short one it arrives easily, but a selfish habit drives it out,
# as it does TFT.
# check: whole["margin"].sign() > 0 and forgetful["γ"] < 0.1
# check: all(x["log₁₀ arrival"] > -2 and x["margin"].sign() < 0 for x in (forgetful, tft))
# found: With its whole memory, BTFT has a margin of {{ whole["margin"]:±.2f }} and brings
#   cooperation to {{ whole["γ"]:.2f }}. With a short one, those are {{ forgetful["margin"]:±.2f }}
#   and {{ forgetful["γ"]:.2f }}.
# Reading round 1, and $\boldsymbol\sigma$, mostly change how soon it arrives.
# check: all(x["margin"].sign() > 0 for x in (late, observed))
# check: all(abs(x["long-run γ"] - whole["long-run γ"]) < 0.05 for x in (late, observed))
# check: late["log₁₀ time"] < whole["log₁₀ time"] < observed["log₁₀ time"]
# found: For BTFT, one that skips round 1, and one that looks at what was played, the margins are
#   {{ [x["margin"] for x in (whole, late, observed)]:±.2f }}, and the long runs
#   {{ [x["long-run γ"] for x in (whole, late, observed)]:.2f }}.
#
# Neither gate needs inference: generous TFT passes both, and brings cooperation to
# {{ habit["γ"]:.2f }} where BTFT reaches {{ whole["γ"]:.2f }}.
# check: habit["log₁₀ arrival"] > whole["log₁₀ arrival"] and habit["margin"] > 0
# check: habit["γ"] > max(whole["γ"], 0.5)
# found: Its margin is {{ habit["margin"]:.2f }}, and the logarithm of its arrival
#   {{ habit["log₁₀ arrival"]:.1f }}, where BTFT's is {{ whole["log₁₀ arrival"]:.1f }}.
# We suspect that here BTFT is a roundabout way to be a good reciprocator. It gives up on defectors
# at once, and does not forget who exploited it.

# %% tags=["detail"] language="say"
# **The gates in numbers, and how much memory is enough.** @tab-ingredients has the figure's values.
# A forgetful player raises its belief to a power $a < 1$ before each update, so evidence lasts
# about $1/(1-a)$ rounds, though what was ruled out stays
# ruled out. @tab-memories fills in the range.

# %% tags=["hide-input", "detail"]
page.table(
    "ingredients",
    [{"candidate": name} | part for name, part in parts.items()],
    f"""The loss is what the candidate earns against ALLD, below what ALLD earns from itself.
    {horizons_caption(generations)}""",
    {"log₁₀ arrival": ".1f"},
)
memories = {}
for a in 0.3, 0.6, 0.8, 0.9, 1:
    run = village(tau11, page.player(prior_weight=a))
    memories[a] = {
        "margin": run.measure(margin),
        "best invader": str(run.strategies[run.payoffs[:-1, -1].argmax()]),
        **horizons(run),
    }
page.table(
    "memories",
    [{"a": f"{a:g}"} | row for a, row in memories.items()],
    "BTFT on the hardy pasture as its memory grows.",
)

# %% tags=["detail"] language="remark"
# A memory of five rounds is enough.
# check: memories[0.8]["margin"].sign() > 0 and memories[0.8]["γ"] > 0.5
# found: The margin is {{ memories[0.8]["margin"]:±.2f }}, and cooperation
#   {{ memories[0.8]["γ"]:.2f }}.
# A memory of two and a half is not.
# check: memories[0.6]["margin"].sign() <= 0 and memories[0.6]["γ"] < 0.2
# found: The margin is {{ memories[0.6]["margin"]:±.2f }}, and cooperation
#   {{ memories[0.6]["γ"]:.2f }}.

# %% [markdown]
# ## On which pastures?
#
# The paper tries three rules. To judge any game, we ask how much cooperation a candidate *adds*:
# $\gamma$ in the village with it, less $\gamma$ without it. It *fosters* cooperation if it adds
# more than 0.02, by three standard errors. That keeps out the small changes that any ninth
# strategy brings.


# %%
def added(game, candidate, **changes):
    with_it, without = village(game, candidate, **changes), village(game, **changes)
    return with_it.final_cooperation - without.final_cooperation


game = btft.Game(rules[0], (r1, r2), discount, start, error)
print(f"BTFT adds {added(game, player):.2f}")
print(f"generous TFT adds {added(game, btft.generous_tft()):.2f}")

# %% [markdown]
# A rule has six entries. If each is 0 or 1, there are 64 rules, and we try them all. In the map, a
# row is the rich state's three entries, and a column the poor state's. So in row 100 the pasture
# stays rich only after CC, and in column 110 it recovers unless both defect.

# %% tags=["hide-input"]
ENOUGH = 0.02
ADDED = "cooperation added", -0.8, 0.8
WHO = {"BTFT": player, "generous TFT": generous}


def survey(game, candidate, **changes):
    run, without = village(game, candidate, **changes), village(game, **changes)
    return {
        "added": run.final_cooperation - without.final_cooperation,
        "added_long_run": run.stationary_cooperation
        - without.stationary_cooperation,
        "log10_time": np.log10(max(run.settling_time, 1)),
    }


def settled(game, candidate, efforts=(8, 128)):
    """Look again, with fresh and more games, while the verdict is in doubt."""
    found, asked = survey(game, candidate), ["added", "added_long_run"]
    for effort in efforts if trials else ():
        if all(abs(found[x].value - ENOUGH) > 4 * found[x].stderr for x in asked):
            break
        more = max(trials, min(effort * trials, 2**20))
        found = survey(
            game, candidate, trials=more, self_trials=more, seed=(seed, effort)
        )
        asked = ["added"]  # the dearer look is for the horizon alone
    return found


def count(cells, when="added", verdict=1):
    """How many foster cooperation, or with verdict 0, are left open."""
    return sum((cell[when] - ENOUGH).sign() == verdict for cell in cells)


halves = ["".join(half) for half in itertools.product("01", repeat=3)]
every = [page.game([*map(int, rich + poor)]) for rich in halves for poor in halves]
atlas = {name: [settled(game, x) for game in every] for name, x in WHO.items()}
ours, theirs = atlas.values()
papers = {(4, 4): "τ₀₀", (4, 6): "τ₁₀", (4, 7): "τ₁₁"}


def draw_rules(name, values, scale, threshold, caption, point):
    maps = {
        who: [x[i : i + 8] for i in range(0, 64, 8)] for who, x in values.items()
    }
    figure = map_figure(
        maps,
        ("from the poor state: CC, CD, DD", halves),
        ("from the rich state: CC, CD, DD", halves),
        scale,
        threshold,
        dict.fromkeys(maps, papers),
    )
    page.figure(
        name,
        figure,
        f"""{caption} The paper's rules are outlined. The largest standard error is
        {largest_error(maps):.3f}.""",
        alt="Two heat maps of 64 rules, with the value printed in each cell.",
        point=point,
    )


draw_rules(
    "all-added",
    {name: [cell["added"] for cell in cells] for name, cells in atlas.items()},
    ADDED,
    ENOUGH,
    f"What each candidate adds after {generations:,} generations, under all 64 rules.",
    "BTFT fosters cooperation under few rules, and generous TFT under most.",
)
page.table(
    "rule-counts",
    [
        {
            "candidate": name,
            "at the horizon": count(cells),
            "left open": count(cells, verdict=0),
            "in the long run": count(cells, "added_long_run"),
            "left open in the long run": count(cells, "added_long_run", verdict=0),
        }
        for name, cells in atlas.items()
    ],
    "The number of rules, out of 64, under which each candidate fosters cooperation.",
)
favourable = ours[32:48]  # rows 100 and 101
ahead = sum(
    (a["added"] - b["added"] - ENOUGH).sign() > 0
    for a, b in zip(ours, theirs, strict=True)
)
harms = sum((cell["added_long_run"] + ENOUGH).sign() < 0 for cell in ours)

# %% language="say"
# @fig-all-added is the map, and @tab-rule-counts counts its rules. **Within {{ generations:, }}
# generations, BTFT clearly fosters cooperation for {{ count(ours) }} of the 64 rules, and generous
# TFT for {{ count(theirs) }}.** BTFT adds clearly more than generous TFT for {{ ahead }} of them.

# %% language="remark"
# BTFT does best in rows 100 and 101, where the paper's rules lie and a lone defector spoils the
# pasture: there it succeeds for {{ count(favourable) }} of 16 rules, and elsewhere for
# {{ count(ours) - count(favourable) }} of 48.
# check: count(favourable) / 16 > 2 * (count(ours) - count(favourable)) / 48
# found: We asked for twice as large a fraction.
# Waiting for the long run does not close the gap to generous TFT.
# check: 64 - count(ours, "added_long_run", verdict=-1) < count(theirs, "added_long_run")
# found: They then succeed under {{ count(ours, "added_long_run") }} and
#   {{ count(theirs, "added_long_run") }} rules.

# %% tags=["detail"] language="say"
# **Close calls, and whom BTFT resists.** Under a few rules some pair of strategies is nearly
# neutral, and selection magnifies the smallest error in their payoffs. If a result is within four
# standard errors of 0.02, we start again on a fresh seed with 8 times the games. If the result at
# the horizon is still in doubt, we play 128 times as many. A result within three standard errors is
# then *left open*. In the
# long run BTFT clearly *lowers* cooperation under {{ harms or "none" }} of the rules. If
# round 1 is in a state that the rule never produces, BTFT
# [skips that observation](corner_strategies.ipynb).
#
# @fig-all-resisted asks the easier question of [who can invade whom](ess_phase_diagrams.ipynb), on
# a coarser grid and with an eighth of the games.


# %% tags=["hide-input", "detail"]
def resisted(game, resident):
    fewer = trials and max(1, trials // 8)
    diagram = page.phase_diagram(game, resident, trials=fewer, self_trials=trials)
    return btft.count_phases(diagram) / grid**4


resists = {name: [resisted(game, x) for game in every] for name, x in WHO.items()}
most = {
    name: sum((x - 0.5).sign() > 0 for x in row) for name, row in resists.items()
}
draw_rules(
    "all-resisted",
    resists,
    ("fraction resisted", 0, 1),
    0.5,
    f"The fraction of {grid**4} reactive strategies that each resident resists.",
    "Resisting most rivals is more common than fostering cooperation.",
)
page.data(
    "rules",
    [
        {"rule": game.rule, "candidate": name, "resisted": fraction} | cell
        for name in WHO
        for game, fraction, cell in zip(
            every, resists[name], atlas[name], strict=True
        )
    ],
)

# %% tags=["detail"] language="remark"
# To resist is easier than to foster: BTFT resists most of these strategies under
# {{ most["BTFT"] }} rules, and generous TFT under {{ most["generous TFT"] }}.
# check: most["BTFT"] > count(ours) and most["generous TFT"] > count(theirs)
# found: They foster cooperation under {{ count(ours) }} and {{ count(theirs) }}.

# %% language="say"
# ## How long a game, and how large a prize?
#
# Now we keep to this page's rules, and vary the chance of another round, $\delta$, and the *prize*,
# which is the rich state's benefit $r_1$.
# @fig-map-added shows what BTFT adds.

# %% tags=["hide-input"]
discounts = 0.5, 0.7, 0.8, 0.9, 0.95
benefits = [r2 * factor for factor in (1.25, 2, 5, 10)]
plane = [
    {"candidate": name, "rule": style.label(rule), "discount": d, "r1": r}
    | settled(page.game(rule, discount=d, benefits=(r, r2)), candidate, efforts=[8])
    for name, candidate in WHO.items()
    for rule in rules
    for d in discounts
    for r in benefits
]


def where(cells, **wanted):
    return [cell for cell in cells if wanted.items() <= cell.items()]


def at(*deltas, candidate="BTFT"):
    return [
        x for d in deltas for x in where(plane, candidate=candidate, discount=d)
    ]


maps = {
    rule: [[cell["added"] for cell in where(at(d), rule=rule)] for d in discounts]
    for rule in map(style.label, rules)
}
marks = {rule: {(3, 2): "the paper's δ and r₁"} for rule in maps if page.same_model}
by_game = ("$r_1$", [f"{r:g}" for r in benefits]), ("discount δ", discounts)
page.figure(
    "map-added",
    map_figure(maps, *by_game, ADDED, ENOUGH, marks),
    f"""What BTFT adds after {generations:,} generations. The largest standard error is
    {largest_error(maps):.3f}.""",
    alt="For each rule, a heat map over the discount and the benefit.",
    point="Within the horizon, BTFT does not help in short games.",
)
short = at(0.5, 0.7)
waits = [x["log10_time"] for x in short if count([x], "added_long_run")]

# %% language="remark"
# **In the short games of this map, BTFT is slow:** at δ = 0.5 and 0.7 it fosters cooperation in
# none within the horizon.
# check: count(short) == 0
# found: It does so in {{ count(short) }} of {{ len(short) }}.
# In the long run it does so in {{ len(waits) }} of those {{ len(short) }} games, but that takes at
# least a million generations.
# check: len(waits) >= len(short) / 3
# check: all(decades > 6 for decades in waits)
# found: We asked for a third of them. The waits, in powers of ten, are {{ waits:.0f }}.
# We suspect that its first rounds are guesses, which defectors exploit, and a short game has
# little else.

# %% tags=["detail"] language="say"
# **The long run of these games.** @tab-patience counts them at each δ.

# %% tags=["hide-input", "detail"]
rows = []
for d in discounts:
    times = [x["log10_time"] for x in at(d) if count([x], "added_long_run")]
    rows.append(
        {
            "δ": f"{d:g}",
            "at the horizon": count(at(d)),
            "in the long run": len(times),
            "log₁₀ time, least": min(times, default=np.nan),
            "log₁₀ time, most": max(times, default=np.nan),
            "generous TFT, at the horizon": count(at(d, candidate="generous TFT")),
        }
    )
page.table(
    "patience",
    rows,
    f"""The games in which BTFT fosters cooperation, out of {len(at(0.5))} at each δ. The times are
    those to reach the long run where it then does so. They are rough, and have no error here.""",
    ".0f",
)
page.data("discount-and-benefit", plane)

# %% [markdown]
# ## In what kind of village?
#
# We change one thing at a time: the strength of selection, the size of the village, how often
# herders make mistakes, and the number of *levels* that a probability in BTFT's belief can take.

# %% tags=["hide-input"]
variations = {
    "selection β": (0, 0.01, 0.1, 1, 10, 100),
    "population N": (2, 10, 30, 100, 300, 1000),
    "mistakes ε": (0, 0.01, 0.02, 0.05, 0.1, 0.2),
    "levels": (2, 3, 4, 6, 11, 21),
}


def varied(rule, parameter, x, candidate):
    if parameter == "selection β":
        return survey(page.game(rule), candidate, selection=x)
    if parameter == "population N":
        return survey(page.game(rule), candidate, population=x)
    if parameter == "mistakes ε":
        return survey(page.game(rule, error=x), candidate)
    return survey(
        page.game(rule), page.player(grid=x) if candidate is player else candidate
    )


sweeps = [
    {
        "candidate": name,
        "parameter": parameter,
        "value": x,
        "rule": style.label(rule),
    }
    | varied(rule, parameter, x, candidate)
    for name, candidate in WHO.items()
    for parameter, values in variations.items()
    for rule in rules
    for x in values
]


def lines(parameter, when="added", candidate="BTFT"):
    cells = where(sweeps, parameter=parameter, candidate=candidate)
    return {rule: [cell[when] for cell in where(cells, rule=rule)] for rule in maps}


def draw_sweeps(name, when, caption, point):
    figure = sweep_figure(
        {k: (values, lines(k, when)) for k, values in variations.items()},
        "cooperation added",
        {k: lines(k, when, "generous TFT") for k in variations},
    )
    page.figure(
        name,
        figure,
        f"{caption} Bars are one standard error. Dotted lines are for generous TFT.",
        alt="Four panels of curves, one curve for each rule.",
        point=point,
    )


extremes = where(sweeps, candidate="BTFT", parameter="selection β", value=100)
extremes += where(sweeps, candidate="BTFT", parameter="population N", value=1000)
slips = lines("mistakes ε")

# %% language="remark"
# **Within the horizon, BTFT needs a village in which luck still counts:** very strong selection
# keeps it out, and so do a thousand herders.
# check: all(cell["added"] < 0.02 for cell in extremes)
# check: count(where(sweeps, candidate="BTFT")) > 0
# found: At those extremes it adds {{ span(cell["added"] for cell in extremes) }}, and it helps in
#   {{ count(where(sweeps, candidate="BTFT")) }} villages in all.
# BTFT does not need fine hypotheses: three levels do about as well as 21.
# check: all(abs(lines("levels")[rule][1] - lines("levels")[rule][-1]) < 0.05 for rule in maps)
# found: With three it adds {{ {r: lines("levels")[r][1] for r in maps}:.2f }}, and with 21
#   {{ {r: lines("levels")[r][-1] for r in maps}:.2f }}.

# %% tags=["detail"] language="say"
# **The four sweeps.** @fig-sweeps has them.

# %% tags=["hide-input", "detail"]
draw_sweeps(
    "sweeps",
    "added",
    f"What BTFT adds after {generations:,} generations.",
    "To arrive within the horizon, BTFT needs a village in which luck still counts.",
)

# %% tags=["detail"] language="remark"
# At β = 100 or N = 1000, BTFT and generous TFT each add less than 0.05 within the horizon.
# check: all(lines(k, candidate=name)[rule][-1] < 0.05
#   for k in ("selection β", "population N") for name in WHO for rule in maps)
# On the hardy pasture a lone BTFT earns less than the defectors around it, and so needs luck.
# check: whole["loss"].sign() > 0
# found: It earns {{ -whole["loss"]:±.3f }} more than they do.
# In these villages the long run is still BTFT's, but it can take more than $10^{100}$ generations.
# check: count(extremes, "added_long_run") == len(extremes)
# check: max(cell["log10_time"] for cell in extremes) > 100
# found: It has the long run in {{ count(extremes, "added_long_run") }} of {{ len(extremes) }}, and
#   the longest wait, as a power of ten, is {{ max(cell["log10_time"] for cell in extremes):±.0f }}.
#
# Within the horizon, frequent mistakes nearly end the effect on the fragile and the hardy pasture,
# and strengthen it on the middling one.
# check: slips["τ₀₀"][-1] < 0.06 and slips["τ₁₁"][-1] < 0.06
# check: slips["τ₁₀"][-1] > slips["τ₁₀"][0] + 0.1
# found: It adds {{ {r: x[0] for r, x in slips.items()}:.2f }} without mistakes, and
#   {{ {r: x[-1] for r, x in slips.items()}:.2f }} with the most.

# %% tags=["detail"] language="say"
# **The long run of these villages.** @fig-sweeps-long-run has it, and the download has the times.

# %% tags=["hide-input", "detail"]
draw_sweeps(
    "sweeps-long-run",
    "added_long_run",
    "What BTFT adds in the long run.",
    "In the long run, strong selection and large villages are no barrier.",
)
page.data("sweeps", sweeps)

# %% [markdown]
# The village tests only whether a herder gets in and stays in. It never asks how well the herder
# has learned. **[What is knowledge worth?](knowledge.ipynb)**
#
# ## Exercises
#
# **Exercise 1.** Drawing the guess from the whole belief also makes it vary more. Test the extreme
# mode in another way: keep the mode, but pull every entry halfway towards ½.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The option `response` says what to play, given the guess. If it is extremeness that gets BTFT in,
# this player should be shut out too.


# %% tags=["solution"]
from dataclasses import replace


def halfway(game, guess):
    return btft.Reactive(*(0.25 + x / 2 for x in guess.entries))


run = village(tau11, replace(player, response=halfway))
print(f"log10 arrival {run.measure(arrival):.1f}, γ = {run.final_cooperation}")

# %% tags=["answer"] language="remark"
# This player is shut out too, and cooperation stays at {{ run.final_cooperation:.2f }}.
# check: arrival(run) < -7 and run.final_cooperation < 0.1
# found: The logarithm of its arrival is {{ arrival(run):.1f }}.

# %% [markdown]
# **Exercise 2.** Does BTFT foster cooperation when the pasture recovers by itself half the time,
# $\boldsymbol\tau = (1,0,0;1,\tfrac12,\tfrac12)$?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# This rule lies halfway between the fragile pasture and the hardy one. A `Game` takes its six
# entries in place of a name.

# %% tags=["solution"]
between = btft.Game((1, 0, 0, 1, 0.5, 0.5), (r1, r2), discount, start, error)
gain = added(between, player)
print(f"BTFT adds {gain:.2f}")

# %% tags=["answer"] language="remark"
# BTFT fosters cooperation under this rule.
# check: (gain - ENOUGH).sign() > 0

# %% [markdown]
# **Exercise 3.** Is a large village a barrier to BTFT, or only a delay? Give $N = 1000$ more time.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# No fixation probability is ever exactly 0, so every barrier is crossed in the end. The question is
# which trap is the deepest, and how long the crossing takes.

# %% tags=["solution"]
game = btft.Game(rules[0], (r1, r2), discount, start, error)
for power in 4, 8, 12, 16:
    gain = added(game, player, population=1000, generations=10**power)
    print(f"10^{power} generations: BTFT adds {gain:.2f}")

# %% tags=["answer"] language="remark"
# It is a delay: on the {{ title(game.rule) }} pasture BTFT adds to cooperation in the end, after
# {{ power_of_ten(village(game, player, population=1000).settling_decades) }} generations.
# check: (gain - ENOUGH).sign() > 0
