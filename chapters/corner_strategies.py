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
# # Corner strategies with their usual openings

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # how two Bayesian players read sigma: own or shared
trials = None  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals before using them; None does not

# %% tags=["hide-input"]
import btft
import numpy as np
import pandas as pd
from btft import markov
from btft.book.page import Page
from btft.plots import style
from btft.plots.phases import phase_figure

page = Page("corner_strategies", globals())

# %% [markdown]
# So far every player has opened with a coin toss. In most of the literature ALLD opens with D,
# while TFT and ALLC open with C. The paper's Appendix B calls the 16 pure strategies with such
# openings the *standard corners*: they cooperate in a first round of state $s^i$ exactly if
# $p^i = 1$. **Does one round's difference change who can invade whom?**
#
# ## The diagrams
#
# We classify the corners just as in [the main diagrams](ess_phase_diagrams.ipynb). BTFT still opens
# at random.

# %%
corners = btft.reactive_grid(2, opening="standard")
strict = page.player(impossible="undefined")
diagrams = {
    style.label(g.rule): page.phase_diagram(g, strict, opponents=corners) for g in page.games
}

# %% tags=["hide-input"]
page.figure(
    "corners",
    phase_figure(diagrams),
    """The paper's Fig. 6: the standard corners against BTFT. In a white cell, BTFT's update can
    fail.""",
    alt="For each rule, a four by four grid of coloured cells.",
)
other = page.player(impossible="undefined", frame="own" if page.frame == "shared" else "shared")
counts = [
    {
        "rule": name,
        "undefined": int((table["phase"] == "undefined").sum()),
        "BTFT resists": btft.count_phases(table),
        "they coexist": btft.count_phases(table, ["mixed"]),
        "only opponent": btft.count_phases(table, ["reactive"]),
        f"resists, {other.frame} frame": btft.count_phases(
            page.phase_diagram(g, other, opponents=corners)
        ),
    }
    for g, (name, table) in zip(page.games, diagrams.items(), strict=True)
]
page.table("corner-counts", counts, "Numbers of corners, out of 16.", ".0f")
page.data("corner-payoffs", pd.concat(diagrams, names=["rule", None]).reset_index(level=0))

# %% [markdown]
# {numref}`fig-corners` and {numref}`tab-corner-counts` raise two questions: why a cell can be
# undefined, and how much coexistence there is.
#
# ## Why an update can fail
#
# Bayes' rule divides by the total probability of the evidence, so it fails if every hypothesis
# gives the evidence probability 0. From [the likelihood](likelihood.ipynb), that happens in a rich
# round when both weights $w^1_C$ and $w^1_D$ vanish: when $\boldsymbol\sigma$ says that the rich
# state cannot be reached.
#
# After round 1, BTFT has no earlier round to use, and takes its weights from $\boldsymbol\sigma_1$.
# It thus treats the first state as if the rule had produced it, although it came from a coin toss.
# Now take $\tau_{00}$ without errors, and an opponent who surely opens with D in both states.
# Mutual cooperation is impossible in round 1, so the rule cannot produce a rich round. If round 1
# *is* rich, BTFT has seen the impossible.

# %%
tau00 = page.game("tau00", start=0.5, error=0)
for corner in corners:
    sigma_1 = markov.first_round(tau00, (0.5, 0.5), corner.openings)
    if sigma_1 @ tau00.transitions == 0:  # the chance that a rich round follows
        print(corner)

# %% [markdown]
# These are the four corners with $p^1 = p^2 = 0$, and exactly the four that the paper leaves white.
# That is good evidence that we read its first update correctly.
#
# The failure comes from a convention and not from the game, so it has an easy repair: ignore that
# one observation. `Bayesian(impossible="skip")` does so, and {numref}`tab-filled` fills in the four
# cells.

# %% tags=["hide-input"]
four = [corner for corner in corners if corner.p1 == corner.p2 == 0]
filled = page.phase_diagram(page.game("tau00"), page.player(impossible="skip"), opponents=four)
rows = [
    {"corner": str(btft.Reactive(*corner.entries)), "rr": row["rr"]}
    | {key: btft.Measured(row[key], row[f"{key}_stderr"]) for key in ("rb", "br", "bb")}
    | {"phase": row["phase"]}
    for corner, (_, row) in zip(four, filled.iterrows(), strict=True)
]
page.table("filled", rows, "The four corners under τ₀₀, when impossible evidence is skipped.")
page.remark("BTFT resists all four.", (filled["bb"] > filled["rb"]).all())

# %% [markdown]
# ## Can BTFT coexist with a standard cooperator?
#
# The paper reports that a standard corner never replaces BTFT: those that invade end up coexisting
# with it. Coexistence needs $br > rr$. BTFT would have to earn more against the corner than the
# corner earns against itself.
#
# We can settle that without simulating BTFT, by asking what the **best possible** player earns
# against the corner. A reactive opponent looks back only one round, so this is a Markov decision
# problem. Let $V(\omega)$ be the most that can be earned from a round with outcome $\omega$
# onwards, and $u(\omega)$ that round's gain. Then
#
# $$
# V(\omega) = (1-\delta)\,u(\omega) + \delta \sum_j P(s^j \mid \omega)\,
# \max_{a} \sum_{\tilde a} P(\tilde a \mid s^j, \omega)\, V(s^j, a, \tilde a).
# $$ (eq-bellman)
#
# The function `btft.best_reply` solves Eq. {eq}`eq-bellman`. It also reports how much C gains over
# D in each of the ten situations that a player can be in: eight after a round, and two at the
# start. We apply it to standard (ALLC;ALLC) under $\tau_{00}$.

# %%
game, allc = page.game("tau00"), btft.Reactive(1, 1, 1, 1, opening="standard")
reply = btft.best_reply(game, allc)
rr = btft.play(game, allc, allc).payoffs[0]
br, rb = page.play(game, page.player(), allc).measured_payoffs

print("a best reply:", reply.strategy)
print(f"C gains from {reply.gains.min():.2f} to {reply.gains.max():.2f} over D")
print(f"best reply {reply.payoff:.3f}, rr = {rr:.3f}, br = {br}, rb = {rb}")

# %% tags=["hide-input"]
if reply.gains.min() > 1e-9:
    page.say(
        """C is strictly better in every situation, so cooperating always is the *only* best reply.
        That is what ALLC itself does. Any player who ever defects earns less than $rr$, and BTFT
        opens with D half the time. So $br < rr$: **no Bayesian player with a random opening can
        invade this corner, or coexist with it.**"""
    )
else:
    page.say(
        """With these parameters C is not strictly better in every situation, so the best reply does
        not rule out coexistence. The comparison of $br$ with $rr$ above decides."""
    )

# %% [markdown]
# ### Where might the published coexistence come from?
#
# A pair of cooperators gains a lot from a safe opening, so $rr$ is sensitive to it. Suppose that
# $rr$ had been computed with the main text's random openings, and $rb$ and $br$ with the standard
# ones. {numref}`tab-mixed-up` tries that.

# %% tags=["hide-input"]
rows = []
for g, (name, table) in zip(page.games, diagrams.items(), strict=True):
    tossed = [btft.play(g, s, s).payoffs[0] for s in btft.reactive_grid(2)]
    phases = btft.classify(tossed, table["rb"], table["br"], table["bb"], page.decimals)
    rows.append(
        {
            "rule": name,
            "corners that invade BTFT": int(table["phase"].isin(["reactive", "mixed"]).sum()),
            "coexist": int((table["phase"] == "mixed").sum()),
            "coexist, with the other rr": int(np.sum(phases == "mixed")),
        }
    )
page.table("mixed-up", rows, "Coexistence, with consistent openings and with a mixture.")
invaders, ours, theirs = pd.DataFrame(rows).iloc[:, 1:].sum()
page.remark(
    f"""The paper has all {invaders} invaders coexisting, we have {ours}, and the mixture gives
    {theirs}. So this one change would account for most of the difference, though not for all of it.
    It is a guess about code that we have not seen. The counts of corners that BTFT resists do not
    involve $rr$, and those we reproduce exactly.""",
    2 * ours < invaders < 2 * theirs < 2 * invaders,
    [row["BTFT resists"].value for row in counts] == [6, 8, 8],
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Without errors, what does standard (ALLC;ALLC) earn against itself under
# $\tau_{00}$?

# %% tags=["hide-cell", "solution"]
# Both always cooperate, so only round 1 can be poor.
by_hand = page.r1 - 1 - (1 - page.discount) * (1 - page.start) * (page.r1 - page.r2)
print(f"{by_hand:.3f} and {btft.play(page.game('tau00', error=0), allc, allc).payoffs[0]:.3f}")

# %% [markdown]
# **Exercise 2.** Against ALLC under $\tau_{00}$, one defection saves the cost and makes one round
# poor. For which benefits is always cooperating the best reply?

# %% tags=["hide-cell", "solution"]
# It saves 1 now and loses r1 - r2 a round later, so C is best if discount * (r1 - r2) > 1.
for r1_tried in 3.0, 3.2:
    gains = btft.best_reply(btft.Game("tau00", (r1_tried, 2), 0.9), allc).gains
    print(f"0.9 * ({r1_tried} - 2) = {0.9 * (r1_tried - 2):.2f}; C is best: {gains.min() > 0}")
