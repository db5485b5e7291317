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
# # Bayesian tit-for-tat

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
grid = 6  # values on each axis of the opponents' grid
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # how two Bayesian players read sigma: own or shared
trials = None  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals before using them; None does not
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["hide-input"]
from btft.book.page import Page
from btft.plots import style
from btft.plots.phases import phase_figure

page = Page("index", globals())

# %% [markdown]
# Tit-for-tat copies what its opponent *did*. **Bayesian tit-for-tat** (BTFT) works out what its
# opponent's *strategy* most probably is, and copies that. {cite:t}`patra2025` study it in games
# where defection degrades a shared resource, and report that it resists many invaders and brings
# cooperation to a population of defectors.
#
# This book derives their model, reruns it at their precision, checks their claims one by one, and
# then takes up the questions that they leave open. Every result in it is computed when the book is
# built. It is an independent study, made from the paper's text.
#
# {numref}`fig-front` is the central picture. Each cell is a simple rival strategy, which returns
# cooperation more reliably the further right it lies. BTFT resists the green and the blue ones.
# [Who can invade whom](ess_phase_diagrams.ipynb) explains it in full. The panels are three
# rules: a degraded resource recovers if both players cooperate (τ₀₀), if one does (τ₁₀), or by
# itself (τ₁₁).

# %% tags=["remove-input"]
page.figure(
    "front",
    phase_figure({style.label(g.rule): page.phase_diagram(g, page.player()) for g in page.games}),
    f"""BTFT against {page.grid**4} reactive strategies, under each rule for how the resource
    recovers. The axes are the rival's chances of cooperating after a cooperation (p) and a
    defection (q), when the resource is rich (1) and poor (2).""",
    alt="For each rule, a grid of squares of coloured cells that show who is stable.",
)

# %% [markdown]
# ## What was and was not reproduced
#
# At the paper's parameters, {glue:text}`scorecard.ipynb::reproduced:s` of
# {glue:text}`scorecard.ipynb::total:s` claims are reproduced,
# {glue:text}`scorecard.ipynb::partly:s`
# partly and {glue:text}`scorecard.ipynb::failed:s` not. The [scorecard](scorecard.ipynb) states the
# rule and explains each shortfall.
#
# - BTFT resists most reactive strategies ({glue:text}`scorecard.ipynb::resists_many_ours:s` under
#   the
#   three rules): **{glue:text}`scorecard.ipynb::resists_many:s`**.
# - It raises cooperation in a population that starts with defectors:
#   **{glue:text}`scorecard.ipynb::raises_cooperation:s`**.
# - Its six published self-play rates, under one reading of the text:
#   **{glue:text}`scorecard.ipynb::self_play:s`**.
# - Its belief converges to the truth: **{glue:text}`scorecard.ipynb::belief_converges:s`**. The
#   evolutionary levels are the long-run ones:
#   **{glue:text}`scorecard.ipynb::levels_are_asymptotic:s`**.
# - It coexists with cooperators that open with cooperation:
#   **{glue:text}`scorecard.ipynb::corners_coexist:s`**. The stated sampling error:
#   **{glue:text}`scorecard.ipynb::standard_error:s`**.
#
# ## What we add
#
# These findings are ours, and not the authors'.
#
# - [Is the engine right?](validation.ipynb) {glue:text}`validation.ipynb::headline:s`
# - [Complete information.](complete_information.ipynb)
#   {glue:text}`complete_information.ipynb::headline:s`
# - [Longer memory.](memory_one.ipynb) {glue:text}`memory_one.ipynb::headline:s`
# - [Biases.](biases.ipynb) {glue:text}`biases.ipynb::headline:s`
# - [Other games.](atlas.ipynb) {glue:text}`atlas.ipynb::headline:s`
#
# ## How to read this book
#
# Start with [the game](game.ipynb) and read on; you need basic probability and matrices. Code that
# teaches is shown, and the rest is folded. In it, `page` holds the chapter's parameters and passes
# them to the [library](library.md). Each chapter ends with exercises, and with links to its
# notebook and tables. The [notation](notation.md) is on one page.
#
# If you come from the paper, this is where its parts are.
#
# | In the paper | In this book |
# |---|---|
# | Fig. 1, the inference engine | {numref}`fig-course` |
# | Figs. 2, 3 and 4, phase diagrams | {numref}`fig-phases`; with rounding, {numref}`fig-rounded` |
# | Fig. 5, evolution | {numref}`fig-evolution` |
# | Fig. 6, standard corners | {numref}`fig-corners` |
# | Fig. 7 and Appendix G, a fixed state | {numref}`fig-fixed` |
# | Appendix A, the likelihood | [What one action reveals](likelihood.ipynb) |
# | Appendix B, standard corners | [Corner strategies](corner_strategies.ipynb) |
# | Appendix C, sampling and rounding | {numref}`tab-errors` |
# | Appendix D, the evolutionary process | [Evolution](inf_evolution.ipynb) |
# | Appendix E, exact play | [A game that changes](game.ipynb) |
# | Appendix F, self-play | {numref}`tab-frames` |
