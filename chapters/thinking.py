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

import btft
import pandas as pd
from btft.plot import style
from btft_book import tuning
from btft_book.drawings.prices import break_even_prices
from btft_book.page import Page, widgets
from btft_book.page.wording import span
from btft_book.thought import Village, optimist, share

page = Page("thinking", globals(), trials=4096)
villages = {
    game.rule: Village(
        game, btft.reactive_grid(2), 0.1, population, selection, trials, seed
    )
    for game in page.games
}
learners = {rule: optimist(rule, belief_grid) for rule in villages}

# %% [markdown]
# Knowledge [pays among strangers](knowledge.ipynb). But the paper's village has hardly any. Its
# mutants are so rare that everyone is alike before the next one comes, and there
# [a learner seldom does better than tie](learners.ipynb). **Can a thinker hold a village that
# strangers keep entering? And how much can it afford to pay for its thinking?**
#
# Try it first. Below, $\mu$ sets how often a herder takes up a new habit at random, and the learner
# pays a price $c$ in every round for the attention that it takes from its flock.

# %% tags=["remove-input"]
joined = {
    rule: village.joined_by(learners[rule]) for rule, village in villages.items()
}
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
# In each step one herder is drawn. With chance $\mu$, the *mutation rate*, it takes a strategy from
# the pool at random. Otherwise it looks at a neighbour and may imitate, as before.
#
# The pool is now all 16 pure strategies, the good cooperators included. We call the commonest of
# them the *resident*. Our learner is the previous chapter's, who weighs only what it saw and plays
# the best reply to its guess. We also make it an *optimist*: its first belief favours kind
# neighbours. Under $\tau_{10}$ it expects a neighbour who is kind but strikes back.

# %%
import btft

game = btft.Game(rules[0], (r1, r2), discount, start, error)
pure = btft.reactive_grid(2)
learner = btft.Bayesian(
    grid=min(belief_grid, 11),
    likelihood="observed",
    response="best",
    optimism=(3, -3) if game.rule == "tau10" else 3,
    impossible="skip",
)
busy = {
    "mutation_rate": 0.1,
    "steps": 100_000,
    "runs": 8,
    "trials": trials,
    "seed": seed,
}
run = btft.imitate(game, [*pure, learner], population, selection, **busy)
print("the learner's share:", run.frequency(learner))

# %% language="say"
# Is that much? Any good cooperator gets some share, by drifting in and out. So the control is a
# *twin*, a second copy of the resident. We also take away the learner's optimism, and then its best
# replies. And since a first move can decide a game, we let the rivals open with C as well as with a
# coin. @tab-thinkers has the shares.

# %% tags=["remove-input"]
tables, tried = {}, {}
for rule, village in villages.items():
    score = tuning.lead_in_a_village(village.game, pure, village.resident, 0.1)
    one_round = tuning.tuned(
        village.game, 1, pure, score, [0, 0.25, 0.5, 0.75, 1], starts=8
    )
    tables[rule] = tuning.tuned(village.game, 2, pure, score, starts=32)
    fair = replace(village, rivals=pure + btft.reactive_grid(2, opening=1))
    tried[rule] = {
        "twin": village.joined_by(village.resident),
        "BTFT": village.joined_by(page.player()),
        "the learner": joined[rule],
        "without optimism": village.joined_by(replace(learners[rule], optimism=0)),
        "copying its guess": village.joined_by(
            replace(learners[rule], response="copy")
        ),
        "rivals may open with C: twin": fair.joined_by(fair.resident),
        "rivals may open with C: the learner": fair.joined_by(learners[rule]),
        "all may open with C: the learner": fair.joined_by(
            replace(learners[rule], opening=1)
        ),
        "best one-round habit": village.joined_by(one_round),
        "best two-round habit": village.joined_by(tables[rule]),
    }


def shares(newcomer):
    return [share(runs[newcomer]) for runs in tried.values()]


def leads(newcomer, other):
    return [a - b for a, b in zip(shares(newcomer), shares(other), strict=True)]


page.table(
    "thinkers",
    [
        {
            "newcomer": name,
            **dict(zip(map(style.label, villages), shares(name), strict=True)),
        }
        for name in next(iter(tried.values()))
    ],
    """A newcomer's share of the village at μ = 0.1, as a mean over 100,000 steps from ALLD. The
    last two rows are explained below.""",
    ".2f",
)
page.data(
    "thinkers_cooperation",
    [
        {
            "rule": rule,
            "newcomer": name,
            "γ": run.cooperation,
            "forgot its start": run.mixed,
        }
        for rule, runs in tried.items()
        for name, run in {"nobody": villages[rule].alone, **runs}.items()
    ],
)

# %% language="remark"
# **Among the 16 pure strategies, all opening with a coin, at $\mu = 0.1$, the learner holds the
# village under all three rules.** Its share is {{ span(shares("the learner"), ".1f") }}, where a
# twin gets {{ span(shares("twin"), ".1f") }} and BTFT next to nothing.
# check: all(lead.sign(0.4) > 0 for lead in leads("the learner", "twin"))
# check: max(shares("BTFT")) < 0.05
# It needs both optimism and best replies. Without optimism it dies out, and if it only copies its
# guess it loses most or all of its lead.
# check: max(shares("without optimism")) < 0.05
# check: all(copying < best / 2 for copying, best in
#     zip(leads("copying its guess", "twin"), leads("the learner", "twin")))
# Rivals who open with C drive it out, but once it opens with C too its lead is back.
# check: max(shares("rivals may open with C: the learner")) < 0.05
# check: all(lead.sign(0.3) > 0 for lead in
#     leads("all may open with C: the learner", "rivals may open with C: twin"))

# %% [markdown]
# ## The price of thought
#
# Where does the lead come from? Under strong selection a poor habit is dropped at its owner's next
# turn. So a herder is a mutant if its last turn was a mutation, and about $\mu$ of the village are
# mutants. The rest are good cooperators, with whom the learner cooperates just as the resident
# does.
#
# Let $\Delta$ be the learner's *edge*: what it earns over the resident against a mutant drawn at
# random. After paying $c$, it is ahead of the resident by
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
# Thinking is worth how often you meet a stranger, times what it gains you when you do. Let us
# charge half that price, and then twice.

# %%
alone = btft.imitate(game, pure, population, selection, 0.1, seed=seed, runs=4)
resident = alone.frequencies.argmax()
against_mutants = run.payoffs[:, :-1].mean(axis=1)
edge = against_mutants[-1] - against_mutants[resident]

for factor in 0.5, 2:
    price = factor * 0.1 * abs(edge)
    charged = btft.imitate(
        game,
        [*pure, learner],
        population,
        selection,
        costs={learner: price},
        **busy,
    )
    print(f"c = {price:.3f}: share {charged.frequency(learner)}")

# %% language="say"
# To test Eq. (1), we raise the price until the learner does no better than a twin. @fig-break-even
# does so for other rules, mutation rates and mutants, and then strains the argument. A village has
# *forgotten its start* if runs from different first habits end alike.

# %% tags=["remove-input"]
pools = {
    "pure": pure,
    "mixed": btft.reactive_grid(3),
    "memory-one": btft.pure_memory_one()[::-1],
}
rates = {"pure": (0.03, 0.1, 0.3), "mixed": (0.1, 0.3), "memory-one": (0.1,)}
usual, strained = [], []
for rule, village in villages.items():
    quick = replace(village, runs=4)
    for kind, pool in pools.items():
        for rate in rates[kind]:
            changed = replace(quick, rivals=pool, mutation_rate=rate)
            usual.append(changed.price_of(learners[rule], f"{kind} mutants"))
    quick = replace(quick, held_home=village.home)
    strains = {
        "β = 0.3": replace(quick, selection=0.3),
        "N = 5": replace(quick, population=5),
        "ε = 0.05": replace(quick, game=page.game(rule, error=0.05)),
        "μ = 0.01": replace(quick, mutation_rate=0.01, held_home=None),
    }
    strained += [
        changed.price_of(learners[rule], name) for name, changed in strains.items()
    ]
page.figure(
    "break-even",
    break_even_prices(usual, strained),
    """The price at which the learner's share falls to a twin's, against Eq. (1), the dotted line.
    Left: μ from 0.03 to 0.3, with mutants from the 16 pure strategies, the 81 whose entries are
    0, ½ or 1, or the 256 pure ones that also remember their own last action. Right: pure mutants at
    μ = 0.1, with one thing changed. A run lasts 10,000 mutants. It starts from ALLD, or from ALLC
    among the 256, which are slow to leave defection. A mark is hollow if the runs without a
    price had not forgotten their start.""",
    alt="Two logarithmic scatter plots of measured against predicted price, with a diagonal.",
    point="The learner can pay about μΔ, while the argument's assumptions hold.",
)
page.data("break_even", [price._asdict() for price in usual + strained])
settled = [price.ratio for price in usual if price.forgot_its_start]
unsettled = [price.ratio for price in usual if not price.forgot_its_start]


def lead_among_few(rule):
    quiet = replace(villages[rule], runs=4, mutation_rate=0.01)
    return share(quiet.joined_by(learners[rule])) - share(
        quiet.joined_by(quiet.resident)
    )


def under(strain):
    return {price.rule: price.ratio for price in strained if price.case == strain}


# %% language="remark"
# **In the {{ len(settled) }} villages on the left that forgot their start, the learner can pay
# {{ span(settled, ".1f") }} times $\mu\Delta$.** In the other {{ len(unsettled) }} it is
# {{ span(unsettled, ".1f") }} times.
# check: 0.4 < min(settled + unsettled) and max(settled + unsettled) < 2
# Some of the scatter is in $\Delta$ itself, since several cooperators are nearly as common as the
# resident. On the right we change one assumption at a time. In the first three cases below,
# $\Delta$ is still measured against the usual resident.
#
# - Under **weak selection** the learner can pay {{ span(under("β = 0.3").values(), ".0f") }} times
#   $\mu\Delta$. We suspect that mutants linger, so there are more strangers.
# check: min(under("β = 0.3").values()) > 1.5
# - In a **village of five** it can pay {{ span(under("N = 5").values(), ".1f") }} times
#   $\mu\Delta$.
# - With **errors** it is {{ span(under("ε = 0.05").values(), ".1f") }} times, a mild failure at
#   most.
# check: min(under("ε = 0.05").values()) > 0.5
# - With **few mutants** under $\tau_{10}$, it has no lead to pay from. It loses a little at home
#   there, as Exercise 1 shows.
# check: lead_among_few("tau10") < 0

# %% [markdown]
# ## Is it the thinking?

# %% language="say"
# Nothing in Eq. (1) mentions inference. Any herder who ties at home and treats strangers well has
# an edge. So we searched for the fixed habits that do best in this very village, one that remembers
# one round and one that remembers two. The search changes one entry of a table at a time, from
# random starts, so better ones may exist. Their shares close @tab-thinkers, and @tab-duel sets the
# second against the learner.

# %% tags=["remove-input"]
duels, second_duels, gaps = {}, {}, {}
for rule, village in villages.items():
    both = learners[rule], tables[rule]
    duels[rule] = village.duel(*both)
    second_duels[rule] = replace(village, seed=(seed, 1)).duel(*both)
    gaps[rule] = {
        kind: replace(village, rivals=pool).gap(*both)
        for kind, pool in pools.items()
    }
columns = {
    style.label(rule): {
        "habit arrives": duels[rule].second_arriving,
        "learner arrives": duels[rule].first_arriving,
        "half and half": duels[rule].first_lead,
        **{f"{kind} mutants": gap for kind, gap in gaps[rule].items()},
    }
    for rule in villages
}
page.table(
    "duel",
    pd.DataFrame(columns).rename_axis("test").reset_index(),
    """The learner and the best two-round habit found. The first two rows are the share that one
    reaches in a village that starts as the other, as a mean over 100,000 steps. The rest are what
    the learner earns over the habit, where they are equally common and against a mutant.""",
)
all_duels = {rule: (duels[rule], second_duels[rule]) for rule in villages}

# %% language="remark"
# With one round of memory our search falls short of the learner, and under two rules finds nothing
# better than the resident.
# check: all(lead.sign() > 0 for lead in leads("the learner", "best one-round habit"))
# check: all(lead.sign() == 0 for lead in leads("twin", "best one-round habit")[:2])
# **The best two-round habit that we found holds the village as well as the learner does. Head to
# head, under the three rules, it is the stronger.**
# check: all(lead < 0.03 for lead in leads("the learner", "best two-round habit"))
# check: all(duel.first_arriving < 0.3 for pair in all_duels.values() for duel in pair)
# Under $\tau_{00}$ and $\tau_{10}$ it takes a village of learners, on a fresh seed too.
# check: all(duel.second_arriving > 0.5 for rule in ("tau00", "tau10") for duel in all_duels[rule])
# Under $\tau_{11}$ the two get on badly, so whoever came first stays, for as long as we watched.
# But where they are equally common, the habit earns more.
# check: all(duel.second_arriving < 0.5 and duel.clash for duel in all_duels["tau11"])
# check: all(duel.first_lead.sign() < 0 for duel in all_duels["tau11"])
#
# That habit was made for these 16 strangers. Does inference earn its keep when the strangers
# change, and nobody is retuned? **Against the two other pools that we tried, it earns more than the
# habit in only three cases of six.**
# check: all(found["pure"].sign() < 0 for found in gaps.values())
# check: sum(found[kind].sign() > 0 for found in gaps.values()
#     for kind in ("mixed", "memory-one")) == 3
# And the learner is not untuned either, since we chose its first belief for each rule.

# %% [markdown]
# ## Does the village gain?

# %% tags=["remove-input"]
without = [village.alone.cooperation for village in villages.values()]
with_it = [run.cooperation for run in joined.values()]

# %% language="say"
# Without the learner, cooperation is {{ span(without) }}. With it, {{ span(with_it) }}.

# %% language="remark"
# **In these three villages, thinking pays the thinker, and cooperation does not rise.** It falls by
# up to {{ max(b - a for a, b in zip(with_it, without)):.2f }}.
# check: all((a - b).sign() <= 0 for a, b in zip(with_it, without))
# We suspect that they were already about as kind as their mutants allow, and that the edge
# comes from telling who must be treated well from who need not be.
#
# What, then, is left of the idea that learning fosters cooperation? The
# [closing chapter](conclusions.ipynb) weighs it up.

# %% tags=["remove-input"]
page.headline(
    f"""In a village of 16 simple habits that all open with a coin toss, herders take turns to
    review their habits, and one turn in ten is a random pick. Over 100,000 turns a hopeful learner
    then holds
    {span(shares("the learner"), ".0%")} of it, where a copy of the commonest habit gets
    {span(shares("twin"), ".0%")}. It can pay for its thinking up to about how often it meets a
    stranger, times what it gains on one."""
)
page.glue(
    control=f"""The best habit with two rounds of memory that we found holds
    {span(shares("best two-round habit"), ".0%")} of the same village. Cooperation is
    {span(without, ".0%")} without the learner, and {span(with_it, ".0%")} with it."""
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Suppose that the learner earns $\ell$ less than the resident at home. Correct
# Eq. (1). Below what mutation rate does even free thought fail? Work it out under $\tau_{10}$,
# where the resident is $(1,1;0,1)$.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The first term becomes $-(1-\mu)\,\ell$, so $c \approx \mu\Delta - (1-\mu)\,\ell$. That is
# negative for $\mu < \ell / (\Delta + \ell)$.

# %% tags=["solution"]
wary = btft.Bayesian(
    likelihood="observed", response="best", optimism=(3, -3), impossible="skip"
)
payoffs = btft.payoff_matrix(
    btft.Game("tau10"), [*pure, wary], trials=4096, seed=seed
)
home = pure.index(btft.Reactive(1, 1, 0, 1))
loss = payoffs[home, home] - payoffs[-1, home]
gain = payoffs[-1, :-1].mean() - payoffs[home, :-1].mean()
print(f"at the paper's values it loses {loss:.2f} at home")
print(f"so μ must be above {loss / (gain + loss):.2f}")

# %% [markdown]
# **Exercise 2.** Eq. (1) grows with $\mu$. Why does the learner's *share* fall as $\mu$ grows?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# About $\mu$ of the village are fresh mutants, whoever leads. So no strategy can hold much more
# than $1 - \mu$. Strangers make thinking worth more, and leave less room for thinkers.
