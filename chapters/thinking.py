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
# # When does thinking pay?

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of the learner's belief
trials = 4096  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta

# %% tags=["remove-input"]
from dataclasses import replace

import numpy as np
from btft.plot import style
from btft_book import tuning
from btft_book.drawings.course import draw_moves
from btft_book.drawings.prices import break_even_prices
from btft_book.page import Page, widgets
from btft_book.thought import Village, of_runs, share

page = Page("thinking", globals(), trials=4096)
page.folded("needs", "strained", "duels")

# %% [markdown]
# Knowledge can pay only [among strangers](knowledge.ipynb), and in the paper's village they are
# rare: everyone is alike again before the next stranger comes. Now let them come so often that
# herders keep meeting them. **Can a thinker hold a village that strangers keep entering? And how
# much can it afford to pay for its thinking?**
#
# Try it first. Below, $\mu$ sets how often a stranger turns up, and the learner pays a price $c$ in
# every round for the attention that it takes from its flock.

# %% tags=["hide-input"]
import btft
from btft_book import thought

pure, learner = btft.reactive_grid(2), thought.learner(belief_grid, thought.HOPE)


def busy_village(rule, **changes):
    game = page.game(rule, **changes)
    return Village(game, pure, 0.1, population, selection, trials, seed)


villages = {rule: busy_village(rule) for rule in rules}
joined = {rule: villages[rule].joined_by(learner) for rule in rules}
widgets.price(
    page,
    {rule: run.payoffs for rule, run in joined.items()},
    {rule: village.home for rule, village in villages.items()},
    population,
    selection,
)

# %% [markdown]
# ## A busy village
#
# In each step one herder is drawn. With chance $\mu$ it leaves, and a stranger takes its place,
# with a strategy drawn at random from the pool. Otherwise it looks at a neighbour and may imitate,
# as before. The pool is all 16 pure habits, good cooperators included, and one candidate.
#
# Our candidate is the previous chapter's learner, with one change: *hope*. Its first belief favours
# a neighbour who is kind, but strikes back.

# %%
import warnings
from functools import partial

import btft
from btft_book import thought

# A run may be too short to forget its start. Our tables then mark it with ‡.
warnings.simplefilter("ignore", btft.NotMixedWarning)
game = btft.Game(rules[0], (r1, r2), discount, start, error)
pure = btft.reactive_grid(2)
learner = thought.learner(belief_grid, optimism=thought.HOPE)
busy = partial(
    btft.imitate, mutation_rate=0.1, steps=100_000, runs=8, trials=trials, seed=seed
)
run = busy(game, [*pure, learner], population, selection)
print("the learner's share:", run.frequency(learner))

# %% [markdown]
# Is that much? Any good cooperator gets some share, by drifting in and out. So one control is a
# *twin*, a second copy of a habit that is common there. The other is the simplest habit that might
# do the learner's job, a *grudge*. It cooperates until its C is answered by a D on rich pasture,
# and then defects for ever.


# %%
def act(memory, rich):
    return {"new": 0.5, "angry": 0}.get(memory, 1)


def update(memory, rich, mine, theirs):
    betrayed = memory == "C" and rich and theirs == "D"
    return "angry" if betrayed or memory == "angry" else mine


grudge = btft.Automaton("new", act, update, name="grudge")

# %% language="say"
# @tab-thinkers has the shares, and then adds a few mistakes.


# %% tags=["hide-input"]
def shares(candidate, villages=villages):
    return {rule: share(villages[rule].joined_by(candidate)) for rule in rules}


def share_table(name, rows, caption):
    table = [
        {"candidate": candidate}
        | {style.label(rule): found[rule] for rule in rules}
        for candidate, found in rows.items()
    ]
    page.table(name, table, caption, ".2f")


slipping = {rule: busy_village(rule, error=error + 0.01) for rule in rules}
twin = {rule: villages[rule].twin for rule in rules}
of_btft, of_learner, of_grudge = map(shares, (page.player(), learner, grudge))
learner_slips, grudge_slips = shares(learner, slipping), shares(grudge, slipping)
share_table(
    "thinkers",
    {
        "twin": twin,
        "BTFT": of_btft,
        "the learner": of_learner,
        "the grudge": of_grudge,
        "the learner, with mistakes": learner_slips,
        "the grudge, with mistakes": grudge_slips,
    },
    f"""Each candidate's share of the village at μ = 0.1, as a mean over 100,000 steps from ALLD.
    In the last two rows {error + 0.01:.0%} of moves are mistakes.""",
)

# %% language="remark"
# **The learner holds most of this village on every pasture, where BTFT gets next to nothing.**
# check: all(of_learner[rule] > max(0.5, twin[rule] + 0.3) for rule in rules)
# check: all(of_btft[rule] < 0.05 for rule in rules)
# found: The learner has {{ of_learner:.0% }}, a twin {{ twin:.0% }}, and BTFT {{ of_btft:.0% }}.
# But that needs no inference, since the grudge gets as much.
# check: all(of_grudge[rule] > max(0.5, of_learner[rule] - 0.1) for rule in rules)
# found: The grudge has {{ of_grudge:.0% }}, and the learner {{ of_learner:.0% }}.
# **One mistake in a hundred destroys the grudge, and the learner hardly moves.**
# given: error == 0  # games that had no mistakes before
# check: all(grudge_slips[rule] < 0.05 < 0.5 < of_grudge[rule] for rule in rules)
# check: all(abs(learner_slips[rule] - of_learner[rule]) < 0.1 for rule in rules)
# found: The grudge goes from {{ of_grudge:.0% }} to {{ grudge_slips:.0% }}. The learner goes from
#   {{ of_learner:.0% }} to {{ learner_slips:.0% }}.

# %% language="say"
# In @fig-slip each meets a friend who cooperates always, but for one mistake.

# %% tags=["hide-input"]
SLIP, ROUNDS = 5, 10
friend = btft.Automaton(
    start=1,  # it counts the rounds
    act=lambda n, rich: n != SLIP,
    update=lambda n, *_: min(n + 1, SLIP + 1),
)
opening_with_c = {
    "the grudge": replace(grudge, start="C"),
    "the learner": replace(learner, opening=1),
}
calm, moves = page.game(rules[0], start=1, error=0), {}
figure, axes = style.panels(1, rows=2, height=1.15)
for ax, (name, herder) in zip(axes[0], opening_with_c.items(), strict=True):
    rng = np.random.default_rng(seed)
    rounds = btft.readable.play_rounds(calm, herder, friend, ROUNDS, rng)
    outcomes = [played.outcome for played in rounds]
    draw_moves(ax, outcomes, name, "a friend")
    moves[name] = "".join("CD"[outcome // 2 % 2] for outcome in outcomes)
page.figure(
    "slip",
    figure,
    f"Two games on the {style.title(rules[0])} pasture. The mistake is in round {SLIP}.",
    alt="Two games of ten rounds, each as three rows: a herder's moves, the pasture, the friend's.",
    point="One mistake sets the grudge off for good. The learner lets it pass.",
)

# %% language="remark"
# The grudge never cooperates again: to it, one answer settles the question.
# check: set(moves["the grudge"][SLIP:]) == {"D"}
# found: It played {{ moves["the grudge"] }}.
# The learner weighs one D against the Cs before it, and carries on.
# check: set(moves["the learner"]) == {"C"}
# found: It played {{ moves["the learner"] }}.

# %% tags=["detail"] language="say"
# **What the learner needs.** @tab-needs takes away its hope, and then its best replies. Since a
# first move can decide a game, it also lets the habits open with C as well as with a coin.

# %% tags=["hide-input", "detail"]
both_openings = pure + btft.reactive_grid(2, opening=1)
fair = {rule: replace(villages[rule], rivals=both_openings) for rule in rules}
needs = {
    "without hope": shares(replace(learner, optimism=0)),
    "copying its guess": shares(replace(learner, response="copy")),
    "habits may open with C": shares(learner, fair),
    "and so does the learner": shares(replace(learner, opening=1), fair),
}
share_table("needs", needs, "The learner's share, with one thing changed.")
hopeless, copying, outflanked, even = needs.values()

# %% tags=["detail"] language="remark"
# Without hope it dies out, and so it does if it only copies its guess.
# check: all(hopeless[rule] < 0.05 and copying[rule] < 0.05 for rule in rules)
# found: It has {{ hopeless:.0% }} without hope, and {{ copying:.0% }} if it copies.
# Habits that open with C drive it out, but once it opens with C too it holds the village again.
# check: all(outflanked[rule] < 0.05 for rule in rules)
# check: all(even[rule] > 0.5 for rule in rules)
# found: It has {{ outflanked:.0% }}, and with that opening {{ even:.0% }}.

# %% [markdown]
# ## The price of thought
#
# Where could a lead come from? Suppose that good cooperators hold the village, and call the one
# that does best against strangers the *resident*. Under strong selection a poor habit is dropped at
# its owner's next turn, so about $\mu$ of the village are strangers. With the rest, suppose that
# the learner cooperates just as the resident does.
#
# Let $\Delta$ be the learner's *edge*: what it earns over the resident against a stranger. After
# paying $c$, it is ahead by
#
# $$
# \underbrace{(1-\mu) \cdot 0}_{\text{at home}} + \underbrace{\mu\,\Delta}_{\text{strangers}} - c .
# $$
#
# Imitation favours it while that is positive. So it should keep its lead up to the price
#
# $$
# c \approx \mu\,\Delta . \tag{1}
# $$
#
# That is how often you meet a stranger, times what thinking gains you when you do.

# %%
mu = 0.1
village = thought.Village(game, pure, mu, population, selection, trials, seed)
edge = village.edge(learner)
print(f"the resident is {village.resident}, and Δ = {edge:.2f}")

for price in mu * abs(edge.value) / 2, mu * abs(edge.value) * 2:
    charged = busy(
        game, [*pure, learner], population, selection, costs={learner: price}
    )
    print(
        f"at c = {price:.3f} the learner's share is {charged.frequency(learner):.2f}"
    )

# %%
payoffs = run.payoffs  # [herder, stranger], with the learner last and ALLD first
print(f"against ALLD: {payoffs[-1, 0]:z.1f} for the learner")
print(f"and {payoffs[village.home, 0]:.1f} for the resident")

# %% language="remark"
# Part of the edge is knowing when to stop: the resident goes on paying ALLD, while the learner soon
# gives up.
# check: payoffs[village.home, 0] < payoffs[-1, 0] - 0.1
# found: The learner earns no more from it.

# %% language="say"
# To test Eq. (1), we raise the price until the learner does no better than a twin.
# @fig-break-even does so at three values of $\mu$.

# %% tags=["hide-input"]
quick = {rule: replace(villages[rule], runs=4) for rule in rules}
prices = [
    replace(quick[rule], mutation_rate=rate).price_of(learner, "pure strangers")
    for rule in rules
    for rate in (0.03, 0.1, 0.3)
]
page.figure(
    "break-even",
    break_even_prices(prices),
    """The price at which the learner's share falls to a twin's, at μ = 0.03, 0.1 and 0.3. The
    dotted line is Eq. (1). A run sees 10,000 strangers, and a mark is hollow if that was too short
    to forget its start.""",
    alt="A logarithmic scatter plot of measured against predicted price, with a diagonal.",
    point="With enough strangers, the learner can pay about μΔ.",
)

# %% language="remark"
# **Where $\mu$ is 0.1 or more, the learner can pay about $\mu\Delta$, to within a factor of two.**
# check: all(1 / 2 < price.ratio < 2 for price in prices if price.rate >= 0.1)
# found: It can pay {{ span((p.ratio for p in prices if p.rate >= 0.1), ".1f") }} times that, where
#   0 means that it has no lead or that we found no such price.
# With fewer strangers, a small loss at home can outweigh its edge, as Exercise 1 shows.

# %% tags=["detail"] language="say"
# **Straining the argument.** @fig-strained changes one assumption at a time, at $\mu = 0.1$. The
# mixed strangers come from the 81 habits whose entries are 0, ½ or 1. In the other cases $\Delta$
# is still measured against the usual resident.

# %% tags=["hide-input", "detail"]
strained = []
for rule in rules:
    usual = replace(quick[rule], held_home=villages[rule].home)
    strains = {
        "β = 0.3": replace(usual, selection=0.3),
        "N = 5": replace(usual, population=5),
        "mixed strangers": replace(quick[rule], rivals=btft.reactive_grid(3)),
    }
    strained += [
        changed.price_of(learner, name) for name, changed in strains.items()
    ]
page.figure(
    "strained",
    break_even_prices(strained),
    "The same test, with one thing changed. Eq. (1) assumes many herders, and five are few.",
    alt="A logarithmic scatter plot of measured against predicted price, with a diagonal.",
)
page.data("break_even", [price._asdict() for price in prices + strained])
weak = {price.rule: price.ratio for price in strained if price.case == "β = 0.3"}

# %% tags=["detail"] language="remark"
# Under weak selection the prices that we measure lie above $\mu\Delta$, though they are rough.
# check: all(weak[rule] > 1.5 for rule in rules)
# found: They are {{ weak:.1f }} times that.
# We suspect that strangers then linger, so that there are more of them.

# %% language="say"
# ## Is it the thinking?
#
# Nothing in Eq. (1) mentions inference. So we
# <a href="../_modules/btft_book/tuning.html">searched</a> for the two-round habit with the largest
# lead in this very village, and let it duel with the learner. Each in turn arrives in a village
# that starts as the other. The one that gets the larger share wins.


# %% tags=["hide-input"]
def duel(village, herder, habits):
    """Its share on arriving, less that of the habit that does best against it."""
    return min(
        village.arriving(herder, among=habit)
        - village.arriving(habit, among=herder)
        for habit in habits
    )


def best_habits(village):
    """One against each of the common habits, so that no near tie decides."""
    found = []
    for place in village.contenders:
        score = tuning.lead_in_a_village(village.game, pure, pure[place], 0.1)
        found.append(
            tuning.tuned(village.game, 2, pure, score, starts=32, seed=seed)
        )
    return list(dict.fromkeys(found))


def count_strikes(memory, rich, mine, theirs):
    strikes, my_last = memory
    if my_last == "C" and rich and strikes < 3:
        strikes = strikes + 1 if theirs == "D" else max(strikes - 1, 0)
    return strikes, mine


counter = btft.Automaton(
    start=(0, None),
    act=lambda memory, rich: 0.5 if memory[1] is None else memory[0] < 3,
    update=count_strikes,
)
worlds = {
    "no mistakes": {"error": 0},
    "mistakes": {"error": 0.05},
    "long games": {"error": 0, "discount": 0.99},
    "both": {"error": 0.05, "discount": 0.99},
}
hopeful, trusting, against_counter = (
    {world: {} for world in worlds} for _ in range(3)
)
habit_slips = {}
for world, changes in worlds.items():
    for rule in rules:
        arena = replace(
            busy_village(rule, **changes), trials=trials and trials // 4 + 1
        )
        habits = best_habits(arena)
        if world == "mistakes":
            habit_slips[rule] = max(
                share(arena.joined_by(habit)) for habit in habits
            )
        hopeful[world][rule] = duel(arena, learner, habits)
        trusting[world][rule] = duel(arena, replace(learner, optimism=3), habits)
        against_counter[world][rule] = duel(
            replace(arena, mutants=30_000), learner, [counter]
        )
counter_slips = shares(counter, slipping)


def challengers_move(memory, rich):
    if memory == 0:  # round 1
        return 0.5
    return rich or memory in (1, 3)


def challengers_next(memory, rich, mine, theirs):
    after = {  # CC, CD, DC and DD when rich, and then when poor
        0: ((1, 2, 3, 2), (1, 1, 3, 2)),
        1: ((4, 4, 1, 2), (4, 4, 3, 1)),
        2: ((2, 4, 2, 2), (2, 1, 3, 3)),
        3: ((2, 3, 2, 1), (2, 1, 3, 1)),
        4: ((4, 3, 1, 1), (2, 1, 3, 4)),
    }
    if_rich, if_poor = after[memory]
    pair = ["CC", "CD", "DC", "DD"].index(mine + theirs)
    return if_rich[pair] if rich else if_poor[pair]


challenger = btft.Automaton(0, challengers_move, challengers_next)
arena = replace(busy_village("tau10", **worlds["both"]), runs=32)
against_challenger = duel(
    replace(arena, trials=trials and trials // 4 + 1), learner, [challenger]
)


# %% language="remark"
# **In games of ten rounds without mistakes, the habit wins.**
# given: discount == 0.9  # games of ten rounds
# check: all(hopeful["no mistakes"][rule].sign() < 0 for rule in rules)
# found: The learner's margin is {{ hopeful["no mistakes"]:±.2f }}.
# **In long games with mistakes the learner wins, or on the hardy pasture at least draws.**
# check: all(hopeful["both"][rule] > 0.2 for rule in rules if rule != "tau11")
# check: hopeful["both"]["tau11"].sign() >= 0
# found: Its margin is {{ hopeful["both"]:±.2f }}.
# That is no law: on the middling pasture a habit of another kind beats it even there.
# check: against_challenger < -0.2
# found: The learner's margin is {{ against_challenger:±.2f }}.
#
# To hold the village takes less than to win the duel: in the learner's place, a two-round habit
# holds {{ span(habit_slips.values(), ".0%") }} of it even with frequent mistakes.
# check: all(habit_slips[rule] > 0.5 for rule in rules)
# found: It has {{ habit_slips:.0% }}.

# %% tags=["detail"] language="say"
# **The duels in numbers.** In @tab-duels, mistakes are 5% of moves, and long games last 100 rounds
# on average. It adds two players. One is a learner whose first belief favours ALLC. The other,
# *three strikes*, is a grudge that counts: it gives a strike for a betrayal, takes one back for
# kindness returned, and gives up at three.
#
# The search maximises the smaller of two leads: the habit's over a common habit in that one's
# village, and over its best rival in its own. We tune one against each habit that is at least half
# as common as the commonest, and count the one that does best against the learner. The habit of
# another kind is an automaton with four memories. It came from a one-off search in that very game,
# which this page does not repeat. Its duel also lasts 100,000 steps.

# %% tags=["hide-input", "detail"]
duels = {
    "the learner, against two rounds": hopeful,
    "one who expects ALLC, against two rounds": trusting,
    "the learner, against three strikes": against_counter,
}
page.table(
    "duels",
    [
        {"duel": name, "world": world}
        | {style.label(rule): margins[world][rule] for rule in rules}
        for name, margins in duels.items()
        for world in worlds
    ],
    """The learner's share on arriving among the habit, less the habit's on arriving among learners.
    Both are means over 100,000 steps, or 300,000 against three strikes, so they hold for these
    starts and this horizon.""",
    ".2f",
)

# %% tags=["detail"] language="remark"
# With mistakes on the hardy pasture, the first belief decides the duel: our learner loses it, and
# one that expects ALLC wins.
# check: hopeful["mistakes"]["tau11"].sign() < 0 < trusting["mistakes"]["tau11"].sign()
# found: Their margins are {{ hopeful["mistakes"]["tau11"]:±.2f }} and
#   {{ trusting["mistakes"]["tau11"]:±.2f }}.
# Unlike the plain grudge, three strikes holds the village when one move in a hundred is a mistake.
# given: error == 0  # games that had no mistakes before
# check: all(counter_slips[rule] > 0.5 > grudge_slips[rule] for rule in rules)
# found: It has {{ counter_slips:.0% }}, and the plain grudge {{ grudge_slips:.0% }}.
# With more mistakes, three strikes can even beat the learner, though not in long games.
# check: min(against_counter["mistakes"].values()) < -0.1
# check: all(against_counter["both"][rule] > 0.5 for rule in rules)
# found: The learner's margin is {{ against_counter["mistakes"]:±.2f }}, and in long games
#   {{ against_counter["both"]:±.2f }}.

# %% [markdown]
# ## Does the village gain?
#
# We compare its cooperation with the learner and without.


# %% tags=["hide-input"]
def cooperation(villages, *candidates):
    """Under each rule, with a candidate or without."""
    runs = {
        r: v.joined_by(*candidates) if candidates else v.alone
        for r, v in villages.items()
    }
    return {rule: of_runs(run.cooperation, run) for rule, run in runs.items()}


def added(villages, candidate):
    with_it, without = cooperation(villages, candidate), cooperation(villages)
    return {rule: with_it[rule] - without[rule] for rule in rules}


lean = {  # these villages are slow to forget their start
    rule: replace(busy_village(rule, benefits=(3, 1.5)), mutants=100_000)
    for rule in rules
}
page.data(
    "thinkers_cooperation",
    [
        {
            "benefits": str(found[rule].game.benefits),
            "rule": rule,
            "candidate": name,
            "γ": gamma,
        }
        for found in (villages, lean)
        for name, who in {
            "nobody": [],
            "the learner": [learner],
            "the grudge": [grudge],
        }.items()
        for rule, gamma in cooperation(found, *who).items()
    ],
)

# %% language="remark"
# With benefits of {{ r1:g }} and {{ r2:g }} the village gains nothing to speak of, for it
# cooperates in
# {{ span(cooperation(villages).values(), ".0%") }} of its moves without the learner.
# check: all(added(villages, learner)[rule] < 0.03 for rule in rules)
# check: all(cooperation(villages)[rule] > 0.8 for rule in rules)
# found: With the learner it is {{ cooperation(villages, learner):.0% }}.
# **With a small prize, benefits of 3 and 1.5, the learner raises cooperation on every pasture, by
# up to {{ max(added(lean, learner).values()):.1f }}.**
# check: all(added(lean, learner)[rule].sign() > 0 for rule in rules)
# found: It adds {{ added(lean, learner):±.2f }}.
# On the middling and the hardy pasture, the grudge does about as much.
# check: all(abs(added(lean, grudge)[rule] - added(lean, learner)[rule]) < 0.05
#   for rule in ("tau10", "tau11"))
# found: The grudge adds {{ added(lean, grudge):.2f }}; the learner adds
#   {{ added(lean, learner):.2f }}.

# %% [markdown]
# What, then, is left of the idea that learning fosters cooperation? The
# [closing chapter](conclusions.ipynb) weighs it up.
#
# ## Exercises
#
# **Exercise 1.** Suppose that the learner earns $\ell$ less than the resident at home. Correct
# Eq. (1). Below what $\mu$ does even free thought fail? Work it out on the hardy pasture
# $\tau_{11}$, against $(1,1;0,0)$, which cooperates exactly when the grass is rich.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The first term becomes $-(1-\mu)\,\ell$, so $c \approx \mu\Delta - (1-\mu)\,\ell$. That is
# negative for $\mu < \ell / (\Delta + \ell)$.

# %% tags=["solution"]
payoffs = btft.payoff_matrix(btft.Game("tau11"), [*pure, learner], 4096, seed)
home = pure.index(btft.Reactive(1, 1, 0, 0))
loss = payoffs[home, home] - payoffs[-1, home]
gain = payoffs[-1, :-1].mean() - payoffs[home, :-1].mean()
print(f"at the paper's values it loses {loss:.2f} at home")
print(f"so μ must be above {loss / (gain + loss):.2f}")

# %% [markdown]
# **Exercise 2.** Eq. (1) grows with $\mu$. Why must the learner's *share* fall once $\mu$ is large?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# About $\mu$ of the village are fresh strangers, whoever leads. So no strategy can hold much more
# than $1 - \mu$. Strangers make thinking worth more, and leave less room for thinkers.
