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
# # Corner strategies with their usual openings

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

# %% tags=["remove-input"]
import btft
import numpy as np
import pandas as pd
from btft.plot import style
from btft.plot.phase_panels import KEY
from btft_book.page import Page
from btft_book.page.wording import phase_rows

page = Page("corner_strategies", globals())

# %% language="say"
# In the paper's main text every herder begins the season with a coin toss. In most of the
# literature ALLD opens with D, while TFT and ALLC open with C. The paper's Appendix B calls the 16
# pure strategies with such openings the *standard corners*: they cooperate in a first round of
# state $s^i$ exactly if $p^i = 1$. Does one round's difference change who can invade whom?
#
# ## The diagrams
#
# We classify the corners just as in [the main diagrams](ess_phase_diagrams.ipynb). BTFT still opens
# at random. So does our control, generous TFT in BTFT's place. @fig-corners has the diagrams, and
# @tab-corner-counts counts their cells.

# %%
import btft

game = btft.Game(rules[0], (r1, r2), discount, start, error)
corners = btft.reactive_grid(2, opening="standard")
# As in the paper, impossible evidence leaves the game undefined.
# The next appendix explains the frame.
plain = btft.Bayesian(belief_grid, frame, impossible="undefined")
options = {
    "trials": trials,
    "self_trials": "paper",
    "seed": seed,
    "decimals": decimals,
}
diagram = btft.phase_diagram(game, plain, opponents=corners, **options)
print(f"BTFT resists {btft.count_phases(diagram):.0f} of {len(corners)}")

# %% tags=["hide-input"]
games = {rule: page.game(rule) for rule in rules}


def against(opponents, resident):
    return {
        rule: btft.phase_diagram(game, resident, opponents=opponents, **options)
        for rule, game in games.items()
    }


diagrams = against(corners, plain)
tossing = against(btft.reactive_grid(2), plain)  # the same 16, opening at random
controls = against(corners, btft.generous_tft())
page.figure(
    "corners",
    btft.plot.phases(diagrams),
    f"""{page.paper("Fig. 6")}: the standard corners against BTFT. In a white cell, BTFT's
    update can fail.""",
    alt="For each rule, a four by four grid of coloured cells.",
    point="Cooperators who open with C replace BTFT, and seldom coexist with it.",
)
counts = [
    {
        "rule": style.label(rule),
        "undefined": int((table["phase"] == "undefined").sum()),
        "BTFT resists": btft.count_phases(table),
        **{
            KEY[phase][1]: btft.count_phases(table, phase)
            for phase in ("mixed", "reactive")
        },
        "generous TFT resists": btft.count_phases(controls[rule]),
    }
    for rule, table in diagrams.items()
]
resisted = {rule: btft.count_phases(diagrams[rule]) for rule in rules}
published = btft.published.CORNERS_RESISTED
if page.same_model:
    for row, rule in zip(counts, rules, strict=True):
        row["resisted in the paper"] = published[rule]
page.table("corner-counts", counts, "Numbers of corners, out of 16.", ".0f")
labelled = {style.label(rule): table for rule, table in diagrams.items()}
page.data(
    "corner-payoffs", pd.concat(labelled, names=["rule", None]).reset_index(level=0)
)
standard = pd.concat(diagrams.values())["phase"].to_numpy()
tossed = pd.concat(tossing.values())["phase"].to_numpy()
defined = standard != "undefined"

# %% language="say"
# Of the {{ defined.sum() }} cells that are defined, {{ (standard != tossed)[defined].sum() }} have
# another phase than with a random opening.

# %% language="remark"
# The first round mostly helps the cooperators: more of them now replace BTFT.
# check: (standard == "reactive").sum() > (tossed == "reactive").sum()
# A pair of them no longer risks a bad start. BTFT resists as many corners as the paper says.
# check: all(resisted[rule].value == published[rule] for rule in rules)
# given: page.same_model  # the paper's own parameters
# The paper differs in two places. It has coexistence in our red cells, of which only those with a
# dot are close calls. And on the fragile pasture we have two blue cells, where it has only BTFT
# stable.
# check: (diagrams["tau00"]["phase"] == "both").sum() == 2
# given: page.same_model  # the paper's own parameters

# %% [markdown]
# ## Why an update can fail
#
# The update divides by the total probability of the evidence, so it fails if every hypothesis
# gives the evidence probability 0. From [the likelihood](likelihood.ipynb), that happens in a rich
# round when both weights $w^1_C$ and $w^1_D$ vanish: when $\boldsymbol\sigma$ says that the rich
# state cannot be reached.
#
# After round 1, BTFT has no earlier round to use, and takes its weights from $\boldsymbol\sigma_1$.
# It thus treats the first state as if the rule had produced it, although it came from a coin toss.
# Now take the fragile pasture without mistakes, and an opponent who surely opens with D in both
# states. Mutual cooperation is impossible in round 1, so the rule cannot produce a rich round. If
# round 1 *is* rich, BTFT has seen the impossible.

# %%
game = btft.Game("tau00")
four = []
for corner in corners:
    sigma_1 = btft.markov.first_round(game, (0.5, 0.5), corner.openings)
    if sigma_1 @ game.tau == 0:  # the chance that a rich round follows
        four.append(corner)
        print(corner)

# %% language="say"
# These are the four corners with $p^1 = p^2 = 0$, and exactly the four that the paper leaves white.
# That is good evidence that we read its first update correctly.
#
# The failure comes from a convention and not from the game, so it has an easy repair: ignore that
# one observation. `impossible="skip"` does so, and fills in the four cells.

# %%
tau00 = btft.Game("tau00", (r1, r2), discount, start, error)
player = btft.Bayesian(belief_grid, frame, impossible="skip")
filled = btft.phase_diagram(tau00, player, opponents=four, **options)
print(f"BTFT resists {btft.count_phases(filled):.0f} of the 4")

# %% language="remark"
# With that repair BTFT resists as many corners on the fragile pasture as generous TFT does.
# check: resisted["tau00"].value + (filled["bb"] > filled["rb"]).sum()
#     == btft.count_phases(controls["tau00"]).value
# On the middling and the hardy pasture generous TFT resists more.
# check: all(btft.count_phases(controls[rule]) > resisted[rule] for rule in ("tau10", "tau11"))

# %% [markdown]
# ## Can BTFT coexist with a standard cooperator?
#
# The paper reports that a standard corner never replaces BTFT: those that invade end up coexisting
# with it. Coexistence needs $\pi_{BR} > \pi_{RR}$. BTFT would have to earn more against the corner
# than the corner earns against itself.
#
# For one corner we can settle that without simulating BTFT, by asking what the **best possible**
# player earns against the corner. A reactive opponent looks back only one round, so the last
# outcome is all that such a player needs to know. Let $V(\omega)$ be the most that can be earned
# from a round with outcome $\omega$ onwards, and $u(\omega)$ that round's gain. After it the rule
# draws a state, and the player picks the action with the better prospect:
#
# $$
# \begin{aligned}
# V(\omega) = {} & (1-\delta)\,u(\omega) + \delta \sum_j P(s^j \mid \omega) \\
# & \times \max_{a} \sum_{\tilde a} P(\tilde a \mid s^j, \omega)\, V(s^j, a, \tilde a).
# \end{aligned} \tag{1}
# $$
#
# The function `btft.best_reply` solves Eq. (1). It also reports how much C gains over D in each of
# the ten situations that a player can be in: eight after a round, and two at the start. We apply it
# to standard ALLC on the fragile pasture.

# %%
allc = btft.Reactive(1, 1, 1, 1, opening="standard")
reply = btft.best_reply(tau00, allc)

print("its chances of C, in eight situations:", reply.strategy.probabilities)
print(f"C gains at least {reply.gains.min():.2f} over D")
print(f"against ALLC, the best reply earns {reply.payoff:.3f}")
print(f"ALLC earns {btft.play(tau00, allc, allc).payoffs[0]:.3f}")
print(
    "BTFT earns",
    btft.play(tau00, player, allc, trials, seed=seed).measured_payoffs[0],
)

# %% language="remark"
# C is strictly better in every situation, so cooperating always is the *only* best reply.
# check: reply.gains.min() > 1e-9
# That is what ALLC itself does. Any player who ever means to defect earns less than $\pi_{RR}$, and
# BTFT opens with D half the time. So $\pi_{BR} < \pi_{RR}$, which proves it: **in this game no
# player with a random opening, Bayesian or not, can invade this corner or coexist with it.**
# check: reply.gains.min() > 1e-9

# %% language="say"
# ### Where might the published coexistence come from?
#
# A pair of cooperators can gain a lot from a safe opening, so $\pi_{RR}$ is sensitive to it.
# Perhaps a corner opened otherwise when it met itself. That would lower $\pi_{RR}$, and make
# coexistence easier. Suppose that $\pi_{RR}$ had been computed with the main text's random
# openings, and
# $\pi_{RB}$ and $\pi_{BR}$ with the standard ones. Or suppose that every corner had opened with D
# against itself. @tab-mixed-up tries both.


# %% tags=["hide-input"]
def with_another_rr(rule, opening):
    changed = btft.reactive_grid(2, opening)
    rr, table = btft.payoff_matrix(games[rule], changed).diagonal(), diagrams[rule]
    return btft.classify(rr, table["rb"], table["br"], table["bb"], decimals)


guesses = {(rule, x): with_another_rr(rule, x) for rule in rules for x in (0.5, 0)}
rows = [
    {
        "rule": style.label(rule),
        "corners that invade BTFT": int(
            table["phase"].isin(["reactive", "mixed"]).sum()
        ),
        "coexist": int((table["phase"] == "mixed").sum()),
        "coexist, with a coin in self-play": int(
            np.sum(guesses[rule, 0.5] == "mixed")
        ),
        "coexist, with D in self-play": int(np.sum(guesses[rule, 0] == "mixed")),
    }
    for rule, table in diagrams.items()
]
page.data("filled", phase_rows(filled, map(str, four)))
page.table(
    "mixed-up",
    rows,
    "Coexistence, with consistent openings, and if the corners opened otherwise among themselves.",
)
invaders = sum(row["corners that invade BTFT"] for row in rows)
ours = sum(row["coexist"] for row in rows)
with_a_toss = sum(row["coexist, with a coin in self-play"] for row in rows)
with_d = sum(row["coexist, with D in self-play"] for row in rows)

# %% language="remark"
# We find coexistence for {{ ours }} of the {{ invaders }} invaders, where the paper has all of
# them, and either suspected change raises that to {{ span((with_a_toss, with_d), ".0f") }}.
# check: ours < invaders / 2 < min(with_a_toss, with_d) and max(with_a_toss, with_d) < invaders
# given: page.same_model  # the paper's own parameters
# So a change to this one payoff would account for most of the difference, though not for all of it.
# These are guesses about code that we have not seen, and the [scorecard](scorecard.ipynb) tries
# them on two more claims.

# %% tags=["opening"] language="remark"
# **Let ALLD open with D, and TFT and ALLC with C. Under the paper's three rules, BTFT then resists
# {{ [row["BTFT resists"] for row in counts]:.0f }} of the 16 pure strategies, as the paper says.**
# check: all(resisted[rule].value == published[rule] for rule in rules)
# given: page.same_model  # the paper's own parameters
# But most of the {{ invaders }} invaders replace BTFT, where the paper has all of them coexist with
# it.
# check: ours < invaders / 2

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Without mistakes, what does standard ALLC earn against itself on the fragile
# pasture?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Both always cooperate, so only round 1 can be poor. If that has chance $z$, they earn
#
# $$
# \pi_{RR} = r_1 - 1 - (1-\delta)\,z\,(r_1 - r_2).
# $$
#
# At the paper's values that is 8.6.

# %% tags=["solution"]
by_hand = r1 - 1 - (1 - discount) * (1 - start) * (r1 - r2)
errorless = btft.Game("tau00", (r1, r2), discount, start)
print(f"{by_hand:.3f} and {btft.play(errorless, allc, allc).payoffs[0]:.3f}")

# %% [markdown]
# **Exercise 2.** Against ALLC on the fragile pasture, one defection saves the cost and makes one
# round poor. For which benefits is always cooperating the best reply?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# A defection saves 1 now, and loses $r_1 - r_2$ a round later. So C is best if
#
# $$
# \delta\,(r_1 - r_2) > 1 .
# $$
#
# At $\delta = 0.9$ and $r_2 = 2$, the border lies at $r_1 = 28/9 \approx 3.1$. As a payoff per
# round, the gain of C is $(1-\delta)\,[\delta\,(r_1 - r_2) - 1]$, which is what `gains` reports.

# %% tags=["solution"]
for tried in 3.0, 3.2:
    gains = btft.best_reply(btft.Game("tau00", (tried, 2), 0.9), allc).gains
    print(f"r1 = {tried}: C is best: {gains.min() > 0}")
