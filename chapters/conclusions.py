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
# # What we learned

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 6  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # how two Bayesian players read sigma: own or shared
trials = None  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals first; None does not
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["remove-input"]
from btft_book.page import Page

page = Page("conclusions", globals())

# %% [markdown]
# We began with a herder who learns, and a village that grows kinder when it arrives. It is tempting
# to join the two with "because". The book has been an attempt to take that word apart.

# %% language="remark"
# **In the paper's village, what was needed was kindness returned.** BTFT supplies it, so the
# paper's result [holds](scorecard.ipynb). But it does so without knowing whom it faces.
# {{ page.quote("bayesian_engine") }} And BTFT needs [the right kind of pasture](atlas.ipynb). A
# forgiving habit, which learns nothing, helps under more of the rules that we tried, and even where
# the pasture never changes.
#
# That does not make knowledge worthless. {{ page.quote("knowledge") }} But knowledge is only worth
# what you do with it, and BTFT does little: it copies.
#
# Knowledge also needs something to be about. When mutants are rare, evolution makes everyone alike,
# and we suspect that little is left to learn. [The learners that we tried](learners.ipynb)
# seldom did better than tie. A thinker is left with the exceptions, so [what it can
# pay](thinking.ipynb) is how often they come, times what it gains on one. Even that holds only
# against simple habits. When the strangers always came from one pool, our search found a habit with
# two rounds of memory that earned more from them.
#
# So there are two questions where there seemed to be one. What fostered cooperation in our
# villages? Reciprocity, and most of all the forgiving kind. What rewarded thinking? Strangers, for
# whom the local habits were not made.

# %% [markdown]
# ## Three things to take along
#
# - **Give the place to a control.** A strategy that beats an empty place has shown that *something*
#   helps. To credit learning, put a fixed strategy where the learner was.
# - **Name the horizon.** Under strong selection a flat curve can be a plateau.
# - **Carry the error through.** Selection magnifies small differences in payoffs, so a sampling
#   error or a way of rounding can [decide who wins](conventions.ipynb).
#
# ## What is left open
#
# We worked from the paper's text, and may have misread it. Its authors have
# [published their code](https://github.com/ArunavaHub/BayesianStochasticGame), which we could not
# reach. Our rivals come from finite pools and remember two rounds at most. Our searches can miss a
# better habit or a better learner. Everyone meets everyone, where real villages have neighbourhoods
# and reputations. Nothing here was tested on people, or on sheep.
#
# The question that we would take up next is whether a learner beats every habit when the strangers
# keep changing. [Run it yourself](run_it_yourself.ipynb) has the parts.

# %% [markdown] tags=["detail"]
# **What to read next.**
#
# - The paper itself, Patra et al. (2025), and its forerunner with a single state,
#   Patra et al. (2023).
# - For games whose state changes, Hilbe et al. (2018); and for what it is worth to know that state,
#   Kleshnina et al. (2023).
# - For the classic strategies: tit-for-tat in Axelrod and Hamilton (1981), its generous form in
#   Nowak and Sigmund (1992), and win-stay-lose-shift in Nowak and Sigmund (1993).
# - For evolution in a finite population, Traulsen et al. (2006), Fudenberg and Imhof (2006), and
#   Imhof and Nowak (2010).
