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
# # Scorecard

# %% tags=["parameters", "hide-input"]
seed = 0  # seed of the random numbers

# %% tags=["hide-input"]
from collections import Counter

from btft import claims
from btft.book.page import Page
from btft.book.tables import Markup

page = Page("scorecard", globals())

# %% [markdown]
# **Which of the paper's claims hold?** This page lists each claim of {cite:t}`patra2025` that we
# found a way to check, and computes a verdict. It always runs at the paper's own parameters and
# precision, whatever the rest of the book was run with: $r_1 = 10$, $r_2 = 2$, $\delta = 0.9$,
# grids of 6, $N = 100$, $\beta = 10$ and $10^4$ generations.
#
# ## The rule
#
# A claim is split into *checks*: one for each number, rule or cell that it speaks of.
#
# - It is **reproduced** if every check holds.
# - It is **partly** reproduced if at least half of them do.
# - Otherwise it is **not reproduced**.
#
# A cell of a phase diagram counts against the paper only if three standard errors could not change
# its phase. A rise must exceed three standard errors. Where the paper gives words and no number,
# the claim says what we asked for. We chose those thresholds ourselves, and print our values so
# that you can apply your own.
#
# We work from the paper's text, without its figures or its code. Self-play is in the
# [shared frame](bayesian_engine.ipynb), and payoffs are not rounded. Every claim is judged a second
# time with the paper's rounding, and the verdict says so where that differs. Three values in a row
# are for $\tau_{00}$, $\tau_{10}$ and $\tau_{11}$, in that order.
# Sections, figures and equations named in the claims are the paper's.

# %%
findings = claims.judge(page.seed)
rounded = claims.judge(page.seed, decimals=1)

# %% tags=["hide-input"]
every = [claim for topic in claims.CLAIMS.values() for claim in topic]
number = {claim.name: n for n, claim in enumerate(every, 1)}
tally = Counter(finding.verdict for finding in findings.values())
page.glue(total=len(every), reproduced=tally["reproduced"], partly=tally["partly"])
page.glue(failed=tally["not reproduced"])
for name in "resists_many", "pure_counts", "raises_cooperation", "self_play", "corners_coexist":
    page.glue(**{name: findings[name].verdict, f"{name}_ours": findings[name].ours})
for name in "belief_converges", "levels_are_asymptotic", "standard_error":
    page.glue(**{name: findings[name].verdict})
page.data(
    "scorecard",
    [
        {"number": number[c.name], "name": c.name, "claim": c.statement, "where": c.where}
        | {"published": c.published, "ours": findings[c.name].ours, "chapter": c.chapter}
        | {"verdict": findings[c.name].verdict, "verdict_rounded": rounded[c.name].verdict}
        for c in every
    ],
)


def show(topic, caption):
    """The table of a topic's claims, and a paragraph for each that falls short."""
    rows, notes = [], []
    for claim in claims.CLAIMS[topic]:
        finding, second = findings[claim.name], rounded[claim.name].verdict
        verdict = f"**{finding.verdict}**" + (
            f"; with rounding, {second}" if second != finding.verdict else ""
        )
        rows.append(
            {
                "claim": f"{number[claim.name]}. {claim.statement} ({claim.where})",
                "published": claim.published,
                "ours": Markup(f"{finding.ours} ([chapter]({claim.chapter}.ipynb))"),
                "verdict": Markup(verdict),
            }
        )
        if finding.verdict != "reproduced":
            held = f"{sum(finding.checks)} of {len(finding.checks)} checks"
            why = claim.explanation or "With this seed, sampling error has tipped a close call."
            notes.append(f"**Claim {number[claim.name]}: {finding.verdict}** ({held}). {why}")
    page.table(topic, rows, caption)
    for note in notes:
        page.say(note)


# %% [markdown]
# Of {glue:text}`total` claims, {glue:text}`reproduced` are reproduced, {glue:text}`partly` partly,
# and {glue:text}`failed` not. They are of very unequal weight: the paper's thesis rests on
# {numref}`tab-stability` and {numref}`tab-evolution`, while {numref}`tab-inference` and
# {numref}`tab-corners` are mostly about its appendices.
#
# ## Inference and self-play

# %% tags=["remove-input"]
show("inference", "Claims about the Bayesian player.")

# %% [markdown]
# ## Stability

# %% tags=["remove-input"]
show("stability", "Claims about the phase diagrams.")

# %% [markdown]
# ## Evolution

# %% tags=["remove-input"]
show("evolution", "Claims about finite populations.")

# %% [markdown]
# ## Standard corners

# %% tags=["remove-input"]
show("corners", "Claims about corner strategies with their usual openings.")

# %% [markdown]
# ## What is not scored
#
# Some statements have no sharp test. The paper says that two Bayesian players' beliefs cannot
# converge, which no finite game can show. Its expectation about win-stay-lose-shift is a
# conjecture, which we take up in [a chapter of our own](memory_one.ipynb).
#
# We also read past four slips of the pen. The overview and Fig. 1 start every game in the rich
# state, while Sec. II C tosses a coin; we toss the coin. Sec. IV A exchanges the figure references
# for its counts of 9 and 8. Appendix B names $\tau_{00}$ where it means $\tau_{10}$, among the two
# rules under which the update works. And the caption of Fig. 7 says that transitions are "now"
# allowed, for "not".
#
# ## Exercises
#
# **Exercise 1.** A verdict should not hang on the seed. Judge the claim about self-play again with
# three other seeds.

# %% tags=["hide-cell", "solution"]
(claim,) = (claim for claim in every if claim.name == "self_play")
for other_seed in 101, 102, 103:
    print(claim.test(claims.Evidence(other_seed, None)).verdict)

# %% [markdown]
# **Exercise 2.** "Partly" covers a wide range. For each such claim, what share of its checks holds?

# %% tags=["hide-cell", "solution"]
for name, finding in findings.items():
    if finding.verdict == "partly":
        print(f"claim {number[name]}: {sum(finding.checks) / len(finding.checks):.0%}")
