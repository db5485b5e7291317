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
# # Biased Bayesians

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # how two Bayesian players read sigma: own or shared
trials = 512  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["hide-input"]
import btft
import numpy as np
from btft.book.page import Page
from btft.book.wording import in_words
from btft.plots import style
from btft.plots.maps import largest_error, map_figure
from btft.readable import Learner

page = Page("biases", globals())

# %% [markdown]
# ```{note}
# This chapter is our own work, and not the authors'. It uses the {glue:text}`frame` frame and
# {glue:text}`trials`.
# ```
#
# People are imperfect Bayesians. The paper names two of their habits, giving too little weight to
# new evidence and too little to the prior, and asks what these would change. We add a third,
# generosity, and a goal. Plain BTFT [dies out](inf_evolution.ipynb) once TFT and ALLC may enter.
# **Is there a biased Bayesian player that survives among all 16 pure strategies?**
#
# ## Under-weighting evidence changes nothing
#
# Both habits can be written as powers in Bayes' rule. With $L_n(h)$ the likelihood of round $n$'s
# evidence,
#
# $$
# \log P_n(h) = a \log P_{n-1}(h) + b \log L_n(h) + \text{constant}.
# $$ (eq-biased)
#
# A true Bayesian has $a = b = 1$. One who under-weights evidence has $0 < b < 1$.
#
# **Claim.** A player who starts from a uniform belief and acts on the mode plays the same for every
# $b > 0$.
#
# **Proof.** The first belief is constant, so unrolling Eq. {eq}`eq-biased` gives
#
# $$
# \log P_n(h) = b \sum_{m=1}^{n} a^{n-m} \log L_m(h) + \text{constant}.
# $$ (eq-unrolled)
#
# A positive factor changes neither which $h$ are largest nor which are tied. So on the same
# evidence, the player draws from the same modes for every $b$. It then plays the same strategy,
# $\boldsymbol\sigma$ advances alike, and by induction whole games have the same distribution. ∎
#
# The cautious player is less *sure*, but BTFT never acts on how sure it is. Here is the claim at
# work.

# %%
rng = np.random.default_rng(page.seed)
plain, cautious = (Learner(page.games[0], btft.Bayesian(impossible="skip")) for _ in range(2))
for _ in range(50):
    evidence = plain.likelihood(rng.dirichlet(np.ones(8)), *rng.integers(2, size=2))
    plain.update(evidence)
    cautious.update(evidence**0.3)
    assert np.array_equal(plain.modes(), cautious.modes())

# %% [markdown]
# ## Two biases that do matter
#
# *Base-rate neglect* is a *prior weight* $a < 1$. By Eq. {eq}`eq-unrolled` it makes evidence fade,
# with a memory of about $1/(1-a)$ rounds. As $a \to 0$ the player heeds only the last round, except
# that a hypothesis once ruled out stays so.
#
# *Generosity* $g$ is a bias in action, [met earlier](validation.ipynb). At $g > 0$ the player moves
# each inferred probability a share $g$ of the way to 1, and at $g < 0$ towards 0. At $g = 1$ it has
# stopped listening, and is ALLC.
#
# We sweep both. For each player we find the *margin*: its payoff against itself, less the most that
# any pure strategy earns against it. A positive margin means that it resists all 16. Then we let it
# evolve among them.

# %%
generosities, prior_weights = (-0.5, 0, 0.5, 0.9, 1), (0.3, 0.6, 0.9, 1)
pure = btft.reactive_grid(2)


def evolve(game, g, a, **options):
    return page.evolve(game, [*pure, page.player(generosity=g, prior_weight=a)], **options)


def margin(run):
    return run.payoffs[-1, -1] - run.payoffs[:-1, -1].max()


runs = {
    style.label(game.rule): [[evolve(game, g, a) for g in generosities] for a in prior_weights]
    for game in page.games
}


# %% tags=["hide-input"]
def mapped(figure):
    return {
        rule: [[run.measure(figure) for run in row] for row in rows] for rule, rows in runs.items()
    }


page.glue(frame=page.frame, trials=page.sampling, generations=f"{page.generations:,}")
axes = ("generosity $g$", generosities), ("prior weight $a$", prior_weights)
margins, shares = mapped(margin), mapped(lambda run: run.frequencies[-1, -1])
own = mapped(lambda run: run.payoffs[-1, -1])
reach = max(0.01, *(abs(cell.value) for rows in margins.values() for row in rows for cell in row))
page.figure(
    "margins",
    map_figure(margins, *axes, ("margin", -reach, reach), threshold=0),
    f"""How far each biased player is from resisting every pure strategy. Plain BTFT is at g = 0, a
    = 1. The largest standard error is {largest_error(margins):.3f}.""",
    alt="For each rule, a heat map of margins over generosity and prior weight.",
)
page.data(
    "biases",
    [
        {"rule": rule, "prior_weight": a, "generosity": g, "self_payoff": own[rule][i][j]}
        | {"margin": margins[rule][i][j], "frequency": shares[rule][i][j]}
        for rule in runs
        for i, a in enumerate(prior_weights)
        for j, g in enumerate(generosities)
    ],
)
values = np.array([[[cell.value for cell in row] for row in rows] for rows in margins.values()])
page.remark(
    """Generosity matters far more than base-rate neglect: the columns differ, and the rows much
    less. It closes the gap to the best invader almost entirely. But no margin is clearly positive.
    The gap closes because the player is turning into ALLC, and not because it uses what it
    learns.""",
    np.ptp(values, axis=2).mean() > 3 * np.ptp(values, axis=1).mean(),
    all(cell.sign() <= 0 for rows in margins.values() for row in rows for cell in row),
    (values[..., -2:] > -0.2).all(),
)

# %% [markdown]
# {numref}`fig-margins` is about invasion. In a finite population a strategy can also survive by
# drift, so {numref}`fig-survival` gives the frequencies after {glue:text}`generations` generations.
# We say that a player *survives* if it has more than its even share of 1/17.

# %% tags=["hide-input"]
even_share = 1 / (len(pure) + 1)
page.figure(
    "survival",
    map_figure(shares, *axes, ("final frequency", 0, 1), threshold=even_share),
    f"""Each biased player's final frequency among all 16 pure strategies. The largest standard
    error is {largest_error(shares):.3f}.""",
    alt="For each rule, a heat map of frequencies over generosity and prior weight.",
)

# %% [markdown]
# ## Confirming the winners
#
# Search enough noisy cells and one will look good by chance. So every cell that survives, or might,
# is run again on three fresh seeds with four times the games. It is confirmed only if it survives
# by three standard errors each time.

# %% tags=["hide-input"]
confirmed, retried = [], []
for game, rule in zip(page.games, runs, strict=True):
    for i, j in np.ndindex(len(prior_weights), len(generosities)):
        if (shares[rule][i][j] - even_share).sign() < 0:
            continue
        a, g = prior_weights[i], generosities[j]
        more = {"trials": page.trials and 4 * page.trials}
        fresh = [evolve(game, g, a, seed=(page.seed + k) % 2**64, **more) for k in (1, 2, 3)]
        again = [run.final_frequency(run.strategies[-1]) for run in fresh]
        holds = all((share - even_share).sign() > 0 for share in again)
        confirmed += [(rule, g)] * holds
        retried.append(
            {"rule": rule, "g": f"{g:g}", "a": f"{a:g}"}
            | {f"fresh seed {k}": share for k, share in enumerate(again, 1)}
            | {"confirmed": holds}
        )
if retried:
    page.say("{numref}`tab-winners` has the result.")
    page.table("winners", retried, "Final frequencies of the candidates on fresh seeds.")
else:
    page.say("There is no such cell.")

# %% [markdown]
# ## Answer

# %% tags=["hide-input"]
learners = sorted({rule for rule, g in confirmed if g < 1})
cooperators = sorted({rule for rule, g in confirmed if g == 1})
if learners:
    answer = (
        "A biased Bayesian player survives among all 16 pure strategies under "
        f"{in_words(learners)}, and fresh seeds confirm it."
    )
else:
    answer = (
        "None of the biased players that we tried survives among all 16 pure strategies while"
        " still acting on what it learns."
    )
if cooperators:
    answer += (
        f" The fully generous one survives under {in_words(cooperators)}, but it simply always "
        "cooperates."
    )
page.say(f"{answer} Under-weighting evidence makes no difference at all.")
page.headline(answer)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** The proof needed a uniform first belief. Find a prior over two hypotheses, and
# evidence, for which $b$ does change the mode.

# %% tags=["hide-cell", "solution"]
prior, evidence = np.array([0.7, 0.3]), np.array([0.2, 0.8])
for b in 1, 0.3:
    print(f"b = {b}: the mode is hypothesis {np.argmax(prior * evidence**b)}")

# %% [markdown]
# **Exercise 2.** Can plain BTFT exploit a generous one? Let them play.

# %% tags=["hide-cell", "solution"]
for g in 0.3, 0.6:
    out = page.play(page.games[0], page.player(), page.player(generosity=g))
    print("g = {}: plain {}, generous {}".format(g, *out.measured_payoffs))
