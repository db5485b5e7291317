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
# # Memory-one opponents

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # how two Bayesian players read sigma: own or shared
trials = 256  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 1_000_000  # the number of mutants that arise, one after another

# %% tags=["hide-input"]
import btft
import numpy as np
import pandas as pd
from btft.book.page import Page
from btft.book.wording import by_rule, span
from btft.plots import style
from btft.plots.phases import memory_one_figure

page = Page("memory_one", globals())

# %% [markdown]
# ```{note}
# This chapter is our own work, and not the authors'. It uses the {glue:text}`frame` frame and
# {glue:text}`trials`.
# ```
#
# A reactive player ignores its own last action. A *memory-one* player does not, which allows the
# famous win-stay-lose-shift (WSLS) {cite:p}`nowak1993`: repeat your action if the other cooperated,
# and switch if not. The paper thinks a Bayesian player for such opponents too costly to simulate,
# and expects that WSLS would play the deciding role. **Does it?**
#
# ## Eight dimensions, two tables
#
# A memory-one strategy has four probabilities in each state: for cooperating after CC, CD, DC and
# DD, with its own action first. WSLS is $(1,0,0,1)$. On a six-point grid there are $6^8$
# hypotheses, about 1.7 million.
#
# The [derivation of the likelihood](likelihood.ipynb) goes through unchanged, except that we
# collect terms by the whole last pair of actions $c$, as the opponent saw it. With $x^i_c$ the
# hypothesis's entry for state $s^i$ and pair $c$,
#
# $$
# P(s^i, C \mid h) = \sum_{c} w^i_c\, x^i_c .
# $$ (eq-memory-one)
#
# Eq. {eq}`eq-memory-one` still involves one state only. So the belief is again a product of two
# tables, now of $6^4$ entries each. With the [observed likelihood](complete_information.ipynb) one
# weight is left, and it is a product of eight tables of 6. Neither is costly.
#
# ## A worked example
#
# Under {glue:text}`rule`, what do WSLS and a memory-one Bayesian player earn from each other?

# %%
wsls = btft.MemoryOne([1, 0, 0, 1, 1, 0, 0, 1])
players = {
    name: page.player(model="memory-one", likelihood=name) for name in ("marginal", "observed")
}
for name, player in players.items():
    print(f"WSLS against {name}:", page.play(page.games[0], wsls, player))
print("WSLS against WSLS:", btft.play(page.games[0], wsls, wsls))

# %% [markdown]
# ## Against all 256 pure strategies
#
# WSLS is known for repairing mistakes, so we run everything without errors and with an error rate
# $\varepsilon$ of {glue:text}`noise`. {numref}`fig-memory-one` shows the phases with errors, and
# {numref}`tab-memory-one` counts them in both cases.

# %%
pool = btft.pure_memory_one()
noise = page.error or 0.01
games = {(style.label(r), e): page.game(r, error=e) for r in page.rules for e in (0, noise)}
diagrams = {
    (*key, name): page.phase_diagram(g, player, opponents=pool)
    for key, g in games.items()
    for name, player in players.items()
}

# %% tags=["hide-input"]
page.glue(frame=page.frame, trials=page.sampling, noise=f"{noise:g}")
page.glue(rule=style.label(page.rules[0]), generations=f"{page.generations:,}")
noisy = {f"{rule}, {name}": table for (rule, e, name), table in diagrams.items() if e}
largest = max(table[["rb_stderr", "br_stderr"]].max().max() for table in noisy.values())
page.figure(
    "memory-one",
    memory_one_figure(noisy),
    f"""The 256 pure memory-one strategies against the Bayesian player, at ε = {noise:g}. Each axis
    lists the answers to CC, CD, DC and DD, with 1 for C; WSLS is 1001. No payoff has a standard
    error above {largest:.3f}, and dots mark the cells that three errors could change.""",
    alt="Sixteen by sixteen phase diagrams, one for each rule and likelihood.",
)


def ahead_of_wsls(table):
    earned = [btft.Measured(*pair) for pair in zip(table["rb"], table["rb_stderr"], strict=True)]
    return sum((payoff - earned[pool.index(wsls)]).sign() > 0 for payoff in earned)


standing = [
    {
        "rule": rule,
        "ε": f"{e:g}",
        "likelihood": name,
        "resisted": btft.count_phases(table),
        "phase of WSLS": table["phase"][pool.index(wsls)],
        "earn more than WSLS": ahead_of_wsls(table),
    }
    for (rule, e, name), table in diagrams.items()
]
page.table(
    "memory-one",
    standing,
    """How many of the 256 the Bayesian player resists, and how many earn more against it than WSLS
    does, by three standard errors. Phase "reactive" means that only the fixed strategy is
    stable.""",
    ".0f",
)
page.data(
    "memory-one-payoffs",
    pd.concat(diagrams, names=["rule", "error", "likelihood", None])
    .reset_index(level=[0, 1, 2])
    .drop(columns=["p1", "q1", "p2", "q2"]),
)
fewest = min(row["earn more than WSLS"] for row in standing)
loyal = np.array([strategy.probabilities[0] == 1 for strategy in pool])
invades = np.array([table["rb"] > table["bb"] for table in diagrams.values()])
page.remark(
    f"""The pictures split down the middle. Strategies on the right keep up mutual cooperation in
    the rich state, and they invade in {invades[:, loyal].mean():.0%} of the cases. Those on the
    left invade in {invades[:, ~loyal].mean():.0%}. WSLS is among the invaders, but in each case at
    least {fewest} strategies clearly do better.""",
    invades[:, loyal].mean() > 0.7,
    invades[:, ~loyal].mean() < 0.1,
    invades[:, pool.index(wsls)].all(),
    fewest > 0,
)

# %% [markdown]
# ## A knock-out experiment
#
# If WSLS is decisive, evolution should end differently without it. We start from ALLD with all 256
# strategies and the Bayesian player, and run {glue:text}`generations` generations, since so large a
# pool moves slowly. Then we run it again, with no mutations to any of the 16 strategies that play
# WSLS in the rich state, or to the 15 others that play it in the poor state.

# %%
family = np.array([(1, 0, 0, 1) in (s.probabilities[:4], s.probabilities[4:]) for s in pool])


def experiment(game, player):
    full = page.evolve(game, [*pool, player])
    knocked_out = page.evolve(game, [*pool, player], mutation=[*~family, True])
    return {
        "Bayesian": full.final_frequency(player),
        "WSLS family": full.measure(lambda run: run.frequencies[-1, :-1] @ family),
        "γ": full.final_cooperation,
        "γ without WSLS": knocked_out.final_cooperation,
    }


# %% tags=["hide-input"]
ends = [
    {"rule": rule, "ε": f"{e:g}", "likelihood": name} | experiment(g, player)
    for (rule, e), g in games.items()
    for name, player in players.items()
]
page.table(
    "knock-out",
    ends,
    f"""Final frequencies and discounted cooperation. The WSLS family is {family.sum()} strategies,
    so by numbers alone it would have a frequency of {family.sum() / (len(pool) + 1):.2f}.""",
)

# %% [markdown]
# ## Answer
#
# We call WSLS decisive if knocking it out changes cooperation in {numref}`tab-knock-out` by more
# than 0.05, and by more than three standard errors, for either likelihood and either error rate.

# %% tags=["hide-input"]
effects = {}
for row in ends:
    effects.setdefault(row["rule"], []).append(row["γ"] - row["γ without WSLS"])
strongest = {rule: max(found, key=lambda m: abs(m.value)) for rule, found in effects.items()}
role = by_rule(strongest, "is decisive", "is not decisive", "holds cooperation back", 0.05)
most = max((row["Bayesian"] for row in ends), key=lambda m: m.value)
answer = (
    f"Among memory-one strategies, win-stay-lose-shift {role}. Cooperation ends at "
    f"{span(row['γ'] for row in ends)} with it and "
    f"{span(row['γ without WSLS'] for row in ends)} without, and the Bayesian player's "
    f"frequency is at most {most:.2f}."
)
page.say(answer)
page.headline(answer)
page.remark(
    """So the paper's expectation is not met at its parameters. In a single state, WSLS matters
    because a cooperator must punish defection or be exploited. Here
    [the state does the punishing](game.ipynb), and nearly any strategy that keeps up mutual
    cooperation will do. The second exercise tries a game in which the state matters less.""",
    all(effect.sign(0.05) == 0 for effect in strongest.values()),
    most.value < 0.01,
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Write the reactive strategy $(0.8, 0.2; 0.6, 0.4)$ as a memory-one strategy, and
# check that nothing changes.

# %% tags=["hide-cell", "solution"]
# It answers the opponent's action, which is the second of each pair: (p, q, p, q).
same = btft.Reactive(0.8, 0.2, 0.6, 0.4), btft.MemoryOne([0.8, 0.2, 0.8, 0.2, 0.6, 0.4, 0.6, 0.4])
for strategy in same:
    print(btft.play(page.games[0], strategy, wsls))

# %% [markdown]
# **Exercise 2.** Repeat the knock-out among the fixed strategies alone, in a state that stays rich,
# with $r_1 = 4$, $\delta = 0.99$ and $\varepsilon = 0.01$.

# %% tags=["hide-cell", "solution"]
one_state = btft.Game("fixed", (4, 2), discount=0.99, start=1, error=0.01)
for name, weights in ("with WSLS", None), ("without", ~family):
    run = btft.evolve(one_state, pool, mutation=weights)
    print(f"{name}: γ = {run.stationary @ run.self_cooperation:.2f} in the long run")
