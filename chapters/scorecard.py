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
# # Does the paper hold?

# %% tags=["parameters", "hide-input"]
seed = 0  # seed of the random numbers

# %% tags=["remove-input"]
from collections import Counter

from btft_book.page import Page
from btft_book.page.scorecard import Scorecard
from btft_book.page.wording import with_pastures

page = Page("scorecard", globals())
page.folded("inference", "stability", "evolution", "corners", "rounding")

# %% [markdown]
# **Which of the paper's claims hold?** We test each claim of Patra et al. (2025) that we found a
# way to check, always at the paper's own parameters.

# %% tags=["hide-input"]
from btft_book import claims

findings = claims.judge(seed)
rounded = claims.judge(seed, decimals=1)
card = Scorecard(page, findings, rounded)
stricter = {name: finding.strictest for name, finding in findings.items()}


def changed_in(results):
    return [
        name for name in results if results[name].verdict != findings[name].verdict
    ]


def tally(results):
    counts = Counter(finding.verdict for finding in results.values())
    return (
        f"{counts['reproduced']} are reproduced, {counts['partly']} partly, and "
        f"{counts['not reproduced']} not"
    )


reproduced = Counter(finding.verdict for finding in findings.values())["reproduced"]
strictly = Counter(finding.verdict for finding in stricter.values())["reproduced"]
page.headline(
    f"""Of the paper's {len(findings)} claims we reproduce {reproduced}, or {strictly} if each is
    read strictly."""
)
page.data("scorecard", card.rows())

# %% language="remark"
# **At the paper's parameters and horizon, its thesis holds:** BTFT resists most of the grid, takes
# over a selfish village on two pastures, and raises cooperation on all three.
# check: all(stricter[name].verdict == "reproduced" for name in ("resists_many", "takes_over"))
# check: findings["raises_cooperation"].verdict == "reproduced"
# Read leniently, what fails outright is in its appendices and closing discussion.
# check: all(c.where.startswith("App.") or c.where == "Sec. V" for c in card.claims
#     if findings[c.name].verdict == "not reproduced")

# %% language="say"
# Of its {{ len(findings) }} claims, {{ tally(findings) }}; read strictly, {{ tally(stricter) }}.
#
# The difference is wording. To beat a habit, must BTFT replace it, or only resist it? Each claim
# in the folds below has its lenient verdict, and a † if the strict one is worse. A claim is
# *reproduced* if all its checks hold, and *partly* if at least half do. Here is one, tested afresh.

# %%
from btft_book import claims

claim = next(c for c in claims.CLAIMS["evolution"] if c.name == "takes_over")
print(f"{claim.title}: {claim.test(claims.Evidence(seed)).verdict}")

# %% [markdown] tags=["detail"]
# **How we judge.** A claim has one check for each number, rule or cell that it speaks of. A reading
# is fair if the paper's words allow it and it could turn out false. The lenient one is that under
# which the larger fraction of checks holds. This cuts both ways: where the paper says "much
# higher", a small rise will not do.
#
# Where the paper gives words and no number, the claim says what we asked for. We chose those
# thresholds ourselves, and print our values so that you can apply your own. A rise, a lead or a
# majority must exceed three standard errors. A cell of a phase diagram that disagrees with the
# paper is *too close to call* if three standard errors could make it agree, and then counts neither
# way.
#
# We work from the paper's text, since we could not reach its figures or
# [its published code](https://github.com/ArunavaHub/BayesianStochasticGame). We state its claims in
# our own words. The parameters are $r_1 = 10$, $r_2 = 2$, $\delta = 0.9$, six values on each axis,
# $N = 100$ and $\beta = 10$. We read self-play [as fits the paper](conventions.ipynb), and do not
# round payoffs. Three values in a row are for the fragile pasture $\tau_{00}$, the middling
# $\tau_{10}$ and the hardy $\tau_{11}$. "Kindness" is cooperation, on rich pasture unless we say
# otherwise. A *frequency* is the chance of being the resident. Sections, figures and equations
# named in the claims are the paper's. On the web page, a click on a claim leads to its evidence.

# %% tags=["detail"] language="say"
# **The claims about BTFT itself.** {{ card.key() }}
#
# {{ card.chips("inference") }}

# %% tags=["hide-input", "detail"]
card.show_evidence("inference", "Claims about the Bayesian player.")

# %% tags=["detail"] language="say"
# **The claims about who can invade whom.** {{ card.key() }}
#
# {{ card.chips("stability") }}

# %% tags=["hide-input", "detail"]
card.show_evidence("stability", "Claims about the phase diagrams.")

# %% tags=["detail"] language="say"
# **The claims about the village.** {{ card.key() }}
#
# {{ card.chips("evolution") }}

# %% tags=["hide-input", "detail"]
card.show_evidence(
    "evolution", "Claims about finite populations, after 10⁴ generations."
)

# %% tags=["detail"] language="say"
# **The claims about habits with their usual openings.** The paper calls these pure habits the
# *standard corners*. {{ card.key() }}
#
# {{ card.chips("corners") }}

# %% tags=["hide-input", "detail"]
card.show_evidence("corners", "Claims about corner strategies.")

# %% [markdown] tags=["detail"]
# **Where the paper's parts are in this book.** We write "Fig." and "Eq. 3" for the paper's, and
# "Figure" and a number in brackets for our own.
#
# | In the paper | In this book |
# |---|---|
# | Appendix E, exact play | [A game that changes](game.ipynb) |
# | Appendix A, the likelihood | [What one action reveals](likelihood.ipynb) |
# | Fig. 1; Appendix F, self-play | [The Bayesian player](bayesian_engine.ipynb) |
# | Appendix C, sampling error and rounding | [Do our readings matter?](conventions.ipynb) |
# | Figs. 2, 3 and 4, phase diagrams | [Who can invade whom](ess_phase_diagrams.ipynb) |
# | Figs. 5 and 7; Appendices D and G, evolution | [A village of defectors](inf_evolution.ipynb) |
# | Fig. 6; Appendix B, standard corners | [Corner strategies](corner_strategies.ipynb) |

# %% tags=["detail"] language="say"
# **What rounding changes, and what we did not score.** The paper rounds payoffs to one decimal,
# without saying how it treats a half. @tab-rounding rounds halves to the even digit. Then, by the
# lenient readings, {{ tally(rounded) }}. The claims about the village hang on that choice too,
# including some that are not in this table: [an appendix](conventions.ipynb) compares the
# conventions.

# %% tags=["hide-input", "detail"]
page.table(
    "rounding",
    [
        {
            "claim": card.number[name],
            "unrounded": findings[name].verdict,
            "rounded": rounded[name].verdict,
            "ours, rounded": with_pastures(rounded[name].ours),
            "reading": with_pastures(rounded[name].reading),
        }
        for name in changed_in(rounded)
    ],
    "The verdicts that change when payoffs are rounded.",
)

# %% tags=["detail"] language="remark"
# Rounding helps claim {{ card.number["anti_tft"] }}.
# check: rounded["anti_tft"].share > findings["anti_tft"].share
# In claim {{ card.number["rival_persists"] }} rounding lets BTFT overtake its rival.
# check: list(rounded["rival_persists"].checks) == [True, False]

# %% [markdown] tags=["detail"]
# Some statements have no sharp test, and are not scored. The paper says that two Bayesian players'
# beliefs cannot converge, which no finite game can show. It expects defectors to do worse in a
# village of both BTFT and TFT, but gives no model of one. Its expectation about win-stay-lose-shift
# is a conjecture, which we take up in [an appendix](memory_one.ipynb).
#
# We also read past four slips of the pen. The overview and Fig. 1 start every game in the rich
# state, while Sec. II C tosses a coin; we toss the coin. Sec. IV A exchanges the figure references
# for its counts of 9 and 8. Appendix B names $\tau_{00}$ where it means $\tau_{10}$, among the two
# rules under which the update works. And the caption of Fig. 7 says that transitions are "now"
# allowed, for "not".

# %% [markdown]
# A verdict says only whether a statement is true, and not whether
# [a habit](inf_evolution.ipynb) would do as well. So
# [why does BTFT work, and where](atlas.ipynb)?
#
# ## Exercises
#
# **Exercise 1.** A verdict should not hang on the seed. Judge the claim `self_play` with another.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# A claim's `test` takes an `Evidence`, which holds the seed. The standard errors are far below the
# 0.006 that we allow, so we expect the same verdict.

# %% tags=["solution"]
claim = next(c for c in claims.CLAIMS["inference"] if c.name == "self_play")
again = claim.test(claims.Evidence(seed=(seed, 1)))
print(again.verdict, again.ours, sep="\n")

# %% tags=["answer"] language="remark"
# The claim is reproduced again.
# check: again.verdict == "reproduced"

# %% [markdown]
# **Exercise 2.** For each claim marked †, which reading would you choose?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# That is yours to judge. A finding has its `reading`, and `strictest` is the finding under the
# other.

# %% tags=["solution"]
for name, lenient in claims.judge(seed).items():
    if lenient.strictest.verdict != lenient.verdict:
        print(name)
        for finding in lenient, lenient.strictest:
            print(f"  {finding.reading}: {finding.share:.0%} of the checks hold")
