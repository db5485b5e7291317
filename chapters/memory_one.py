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
# # Memory-one opponents

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # own or shared; the appendix on our readings explains it
trials = 256  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 1_000_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
from dataclasses import replace

import numpy as np
import pandas as pd
from btft.plot import style
from btft_book.drawings.appendices import phases_with_wsls
from btft_book.page import Page
from btft_book.page.wording import horizons_caption

page = Page("memory_one", globals(), frame="own", trials=256, generations=10**6)

# %% [markdown]
# A reactive herder ignores its own last action. A *memory-one* herder, or one-round habit, does
# not, which allows the famous win-stay-lose-shift (WSLS) of Nowak and Sigmund (1993): repeat your
# action if the other cooperated, and switch if not. The paper suggests a Bayesian player for such
# opponents, and notes the cost of a belief in eight dimensions. It expects WSLS, together with
# Bayesian strategies, to have a defining role in fostering cooperation. Does it?
#
# ## Eight dimensions, two tables
#
# A memory-one strategy has four probabilities in each state: for cooperating after CC, CD, DC and
# DD, with its own action first. WSLS is $(1,0,0,1)$. With six levels there are $6^8$
# hypotheses, about 1.7 million.
#
# The [derivation of the likelihood](likelihood.ipynb) goes through unchanged, except that we
# collect terms by the whole last pair of actions $k$, as the opponent saw it. With $x^i_k$ the
# hypothesis's entry for state $s^i$ and pair $k$,
#
# $$
# P(s^i, C \mid h) = \sum_{k} w^i_k\, x^i_k . \tag{1}
# $$
#
# Eq. (1) still involves one state only. So the belief is again a product of two tables, now of
# $6^4$ entries each. With the [observed likelihood](complete_information.ipynb) one weight is left,
# and it is a product of eight tables of 6. Neither is costly.
#
# ## A worked example
#
# Under the first of our rules, what do WSLS and a memory-one Bayesian player earn from each other?

# %%
import btft

wsls = btft.MemoryOne([1, 0, 0, 1, 1, 0, 0, 1])
player = btft.Bayesian(  # which skips evidence that it held impossible
    belief_grid, frame, impossible="skip", likelihood="observed", model="memory-one"
)
game = btft.Game(rules[0], (r1, r2), discount, start, error)
together = btft.play(game, wsls, player, trials, seed=seed).measured_payoffs
at_home = btft.play(game, wsls, wsls).payoffs[0]
print(f"WSLS earns {together[0]}, and the Bayesian player {together[1]}")
print(f"WSLS earns {at_home:.3f} against itself")

# %% language="remark"
# The Bayesian player earns far less than WSLS does among its own kind, so it could not invade.
# check: together[1] < at_home - 1

# %% language="say"
# ## Against all 256 pure strategies
#
# WSLS is known for repairing mistakes, so we run everything both without them and with them.
# We also try both likelihoods. @fig-memory-one shows the phases with mistakes, and @tab-memory-one
# counts them in all cases. As a
# control, [generous TFT](ess_phase_diagrams.ipynb) takes the Bayesian player's place.

# %%
pool = btft.pure_memory_one()
diagram = btft.phase_diagram(
    game,
    player,
    opponents=pool,
    trials=trials,
    self_trials="paper",
    seed=seed,
)
print(f"it resists {btft.count_phases(diagram):.0f} of {len(pool)}")

# %% tags=["hide-input"]
players = {"marginal": replace(player, likelihood="marginal"), "observed": player}
generous = btft.generous_tft()
noise = error or 0.01
games = {
    (rule, e): btft.Game(rule, (r1, r2), discount, start, e)
    for rule in rules
    for e in (0, noise)
}
sampling = {"trials": trials, "self_trials": "paper", "seed": seed}
diagrams = {
    (rule, e, name): btft.phase_diagram(game, learner, opponents=pool, **sampling)
    for (rule, e), game in games.items()
    for name, learner in players.items()
}
controls = {
    key: btft.phase_diagram(game, generous, opponents=pool)
    for key, game in games.items()
}
noisy = {
    f"{style.title(rule)}, {name}": t
    for (rule, e, name), t in diagrams.items()
    if e > 0
}
largest = max(
    table[["rb_stderr", "br_stderr"]].max().max() for table in noisy.values()
)
page.figure(
    "memory-one",
    phases_with_wsls(noisy),
    f"""The 256 pure memory-one strategies against the Bayesian player, at ε = {noise:g}. Each axis
    lists the answers to CC, CD, DC and DD, with 1 for C, and WSLS is outlined. No payoff has a
    standard error above {largest:.3f}, and dots mark the cells that sampling leaves open.""",
    alt="Sixteen by sixteen phase diagrams, one for each rule and likelihood.",
    point="The invaders are those who keep cooperating in the rich state. WSLS is one of many.",
)


def ahead_of_wsls(table):
    earned = list(map(btft.Measured, table["rb"], table["rb_stderr"]))
    return sum((payoff - earned[pool.index(wsls)]).sign() > 0 for payoff in earned)


standing = [
    {
        "rule": style.label(rule),
        "ε": f"{e:g}",
        "likelihood": name,
        "resisted": btft.count_phases(table),
        "resisted by generous TFT": btft.count_phases(controls[rule, e]),
        "earn more than WSLS": ahead_of_wsls(table),
    }
    for (rule, e, name), table in diagrams.items()
]
page.table(
    "memory-one",
    standing,
    """How many of the 256 the Bayesian player resists, and how many earn more against it than WSLS
    does, by three standard errors.""",
    ".0f",
)
labelled = {
    (style.label(rule), e, name): table
    for (rule, e, name), table in diagrams.items()
}
page.data(
    "memory-one-payoffs",
    pd.concat(labelled, names=["rule", "error", "likelihood", None])
    .reset_index(level=[0, 1, 2])
    .drop(columns=["p1", "q1", "p2", "q2"]),
)
fewest = min(row["earn more than WSLS"] for row in standing)
loyal = np.array([strategy.probabilities[0] == 1 for strategy in pool])
invades = np.array([table["rb"] > table["bb"] for table in diagrams.values()])

# %% language="remark"
# The pictures split down the middle: strategies on the right, which keep up mutual cooperation in
# the rich state, invade in {{ invades[:, loyal].mean():.0% }} of the cases of @tab-memory-one, and
# those on the left hardly ever.
# check: invades[:, loyal].mean() > 0.7 and invades[:, ~loyal].mean() < 0.02
# found: Those on the left invade in {{ invades[:, ~loyal].mean():.0% }}.
# WSLS is among the invaders, but in each row some other behaviour clearly earns more.
# check: invades[:, pool.index(wsls)].all() and fewest > 0

# %% language="say"
# ## A knock-out experiment
#
# If WSLS is decisive, evolution should end differently without it. We start from ALLD with all 256
# strategies and the Bayesian player. So large a pool moves slowly, so by default this chapter has a
# longer horizon than the paper. Then we run it again, with no mutations to WSLS.
#
# That needs care. On the fragile pasture, say, a rich round only ever follows CC, and a poor one
# never does. Four of a strategy's eight entries are then never used, and sixteen strategies
# *behave* exactly like WSLS. We must knock out all of those.
#
# We call WSLS *decisive* wherever the knock-out changes cooperation by more than 0.05, and by more
# than three standard errors. @tab-knock-out has the result.


# %% tags=["hide-input"]
def copies_of(strategy, game):
    """Which members of the pool agree with `strategy` wherever the rule can look."""
    used = btft.markov.used_entries(game)
    other_seat = [0, 2, 1, 3, 4, 6, 5, 7]  # CD and DC change places, in each state
    used = used | used[other_seat]
    entries = np.array([member.probabilities for member in pool])
    return (entries == strategy.probabilities)[:, used].all(axis=1)


def evolve(game, candidate, mutation=None):
    return page.evolve(game, [*pool, candidate], mutation=mutation)


runs = {}
for (rule, e), game in games.items():
    may_arise = ~copies_of(wsls, game)
    no_wsls = [*may_arise, True]  # the last is the candidate
    for name, candidate in (players | {"generous TFT": generous}).items():
        full, knocked_out = (
            evolve(game, candidate),
            evolve(game, candidate, no_wsls),
        )
        runs[rule, e, name] = full, knocked_out
ends, late = [], []
for (rule, e, name), (full, knocked_out) in runs.items():
    copies = np.append(copies_of(wsls, games[rule, e]), False)
    row = {"rule": style.label(rule), "ε": f"{e:g}", "257th strategy": name}
    ends.append(
        row
        | {
            "its share": full.final_frequency(full.strategies[-1]),
            "WSLS copies": int(copies.sum()),
            "WSLS's share": full.measure(lambda r, c=copies: r.frequencies[-1] @ c),
            "γ": full.final_cooperation,
            "γ without WSLS": knocked_out.final_cooperation,
        }
    )
    late.append(
        {
            **row,
            "its share": full.stationary_frequency(full.strategies[-1]),
            "WSLS's share": full.measure(lambda r, c=copies: r.stationary @ c),
            "long-run γ": full.stationary_cooperation,
            "log₁₀ time": full.settling_decades,
            "γ without WSLS": knocked_out.stationary_cooperation,
        }
    )
page.data("knock-out-at-the-horizon", ends)
page.data("knock-out-long-run", late)
page.table(
    "knock-out",
    [
        {
            "rule": end["rule"],
            "ε": end["ε"],
            "γ": end["γ"],
            "γ without WSLS": end["γ without WSLS"],
            "long-run γ": limit["long-run γ"],
            "long-run γ without WSLS": limit["γ without WSLS"],
            "log₁₀ time": limit["log₁₀ time"],
        }
        for end, limit in zip(ends, late, strict=True)
        if end["257th strategy"] == "observed"
    ],
    f"""The knock-out, with the observed player in the pool. {horizons_caption(generations)} The
    downloads have the marginal player and the control too.""",
    ".2f",
)

early = [row["γ"] - row["γ without WSLS"] for row in ends]
lasting = [row["long-run γ"] - row["γ without WSLS"] for row in late]
exceptions = [
    (row, x) for row, x in zip(late, lasting, strict=True) if x.sign(0.05) != 0
]
shares = [
    row["its share"] for row in ends + late if row["257th strategy"] in players
]

# %% tags=["opening"] language="remark"
# **Among the 256 pure memory-one strategies, high cooperation does not need win-stay-lose-shift
# (WSLS):** it is {{ span(row["γ"] for row in ends) }} after
# {{ generations:, }} generations, and removing WSLS changes that by less than 0.03.
# check: min(row["γ"] for row in ends) > 0.8 and max(map(abs, early)) < 0.03
# On the fragile pasture WSLS does take over in the very long run, and cooperation is then a little
# lower than without it.
# check: all(row["WSLS's share"] > 0.9 and -0.1 < effect < 0
#     for row, effect in zip(late, lasting) if row["rule"] == "τ₀₀")
# The Bayesian player dies out.
# check: max(shares) < 0.01

# %% language="remark"
# By our test WSLS is decisive in one place only, and there removing it *raises* cooperation, by
# {{ -exceptions[0][1]:.2f }}: that is the long run on the fragile pasture with mistakes, which
# takes {{ power_of_ten(exceptions[0][0]["log₁₀ time"]) }} generations to reach.
# check: {(row["rule"], row["ε"]) for row, _ in exceptions} == {("τ₀₀", "0.01")}
# check: all(effect < 0 and row["WSLS's share"] > 0.9 for row, effect in exceptions)
# Without mistakes the effect on the fragile pasture has the same sign, and falls just short of our
# threshold.
# check: all(-0.05 < effect < -0.04
#     for row, effect in zip(late, lasting) if (row["rule"], row["ε"]) == ("τ₀₀", "0"))
# WSLS stays decisive there if generous TFT takes the Bayesian player's place.
# check: "generous TFT" in [row["257th strategy"] for row, _ in exceptions]
# The Bayesian player's own chance of being the resident is below 0.01 throughout.
# check: max(shares) < 0.01
#
# So at the paper's parameters, and within the horizon, we do not find the role that it expects. In
# a single state, WSLS matters because a cooperator must punish defection or be exploited. Here
# [the pasture does the punishing](game.ipynb), and we suspect that nearly any strategy which
# keeps up mutual cooperation will do. The second exercise shows that a knock-out can detect an
# effect. Its game differs in several ways, so it does not test this suspicion.

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Write the reactive strategy $(0.8, 0.2; 0.6, 0.4)$ as a memory-one strategy, and
# check that nothing changes.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# It answers the opponent's action, which is the second of each pair CC, CD, DC, DD. So $(p, q)$
# becomes $(p, q, p, q)$ in each state.

# %% tags=["solution"]
reactive = btft.Reactive(0.8, 0.2, 0.6, 0.4)
rewritten = btft.MemoryOne([0.8, 0.2, 0.8, 0.2, 0.6, 0.4, 0.6, 0.4])
for strategy in reactive, rewritten:
    print(btft.play(game, strategy, wsls))

# %% [markdown]
# **Exercise 2.** Repeat the knock-out among the fixed strategies alone, in a state that stays rich,
# with $r_1 = 4$, $\delta = 0.99$ and $\varepsilon = 0.01$.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The poor state is never reached, so WSLS has 16 copies. This is a check on the method, too: a
# knock-out ought to show an effect where WSLS is known to matter.

# %% tags=["solution"]
one_state = btft.Game("fixed", (4, 2), discount=0.99, start=1, error=0.01)
levels = []
no_wsls = [other.probabilities[:4] != (1, 0, 0, 1) for other in pool]
for name, weights in ("with WSLS", None), ("without", no_wsls):
    run = btft.evolve(one_state, pool, mutation=weights, generations=10**6)
    levels.append(run.stationary_cooperation)
    print(f"{name}: γ = {run.final_cooperation:.2f} after a million generations,")
    print(
        f"  and {levels[-1]:.2f} in the long run (log10 time {run.settling_decades})"
    )

# %% tags=["answer"] language="remark"
# In this game WSLS is decisive: without it, cooperation collapses.
# check: levels[0] > 2 * levels[1]
