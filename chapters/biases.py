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
# # Biased Bayesians

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # own or shared; the appendix on our readings explains it
trials = 512  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
from btft.plot import style
from btft_book.drawings.maps import largest_error, map_figure
from btft_book.page import Page
from btft_book.page.wording import horizons, horizons_caption

page = Page("biases", globals(), frame="own", trials=512)

# %% [markdown]
# Herders, like all people, are imperfect Bayesians. The paper names two of their biases, giving too
# little weight to new evidence and too little to the *prior*, the belief that they held before it.
# It asks what these would change. We add a third, generosity, and a goal. At the paper's values,
# plain BTFT [dies out](inf_evolution.ipynb) once TFT and ALLC may enter. Is there a biased Bayesian
# player that survives among all 16 pure strategies?
#
# ## Under-weighting evidence changes nothing
#
# Both biases can be written as powers in Bayes' theorem. With $L_n(h)$ the likelihood of round
# $n$'s evidence, and up to a constant,
#
# $$
# \log P_n(h) = a \log P_{n-1}(h) + b \log L_n(h). \tag{1}
# $$
#
# A true Bayesian has $a = b = 1$. One who under-weights evidence has $0 < b < 1$.
#
# **Claim.** A player who starts from a uniform belief and acts on the mode plays the same for every
# $b > 0$.
#
# **Proof.** The first belief is constant, so unrolling Eq. (1) gives, up to a constant,
#
# $$
# \log P_n(h) = b \sum_{m=1}^{n} a^{n-m} \log L_m(h). \tag{2}
# $$
#
# A positive factor changes neither which $h$ are largest nor which are tied. So on the same
# evidence, the player draws from the same modes for every $b$. It then plays the same strategy,
# $\boldsymbol\sigma$ advances alike, and by induction whole games have the same distribution. ∎
#
# The cautious player is less *sure*, but BTFT never acts on how sure it is. Here are three
# hypotheses.

# %%
import btft
import numpy as np

likelihoods = np.array([0.2, 0.5, 0.3])  # of all the evidence so far
for b in 1, 0.3:
    belief = likelihoods**b / np.sum(likelihoods**b)
    print(f"b = {b}: belief {belief.round(2)}, mode {belief.argmax()}")

# %% language="say"
# The proof needs its flat first belief. With any other, evidence competes with the prior, and its
# weight does matter: halving $b$ is the same as doubling the log prior.
# [A later appendix](learners.ipynb) gives the player such a prior.
#
# ## Two biases that do matter
#
# *Base-rate neglect* is a *prior weight* $a < 1$. By Eq. (2) it makes the player forget, with a
# memory of about $1/(1-a)$ rounds. As $a \to 0$ the player heeds only the last round, except that a
# hypothesis once ruled out stays so.
#
# *Generosity* $g$ is a bias in action. At $g > 0$ the player moves
# each inferred probability a fraction $g$ of the way to 1, and at $g < 0$ towards 0. At $g = 1$ it
# has stopped listening, and is ALLC.
#
# We sweep both. For each player we find the *margin*: its payoff against itself, less the most that
# any pure strategy earns against it. A positive margin means that it resists all 16. @fig-margins
# maps it. Self-play is in [the own frame](conventions.ipynb) by default, so
# BTFT's numbers differ a little from those of the first chapters.


# %%
def biased(g, a):
    return btft.Bayesian(  # which skips evidence that it held impossible
        belief_grid, frame, impossible="skip", generosity=g, prior_weight=a
    )


game = btft.Game(rules[0], (r1, r2), discount, start, error)
pure = btft.reactive_grid(2)
payoffs = btft.payoff_matrix(game, [*pure, biased(g=0.5, a=0.9)], trials, seed)
print(f"a margin of about {payoffs[-1, -1] - payoffs[:-1, -1].max():.1f}")

# %% tags=["hide-input"]
games = {rule: page.game(rule) for rule in rules}
generosities, prior_weights = (-0.5, 0, 0.5, 0.9, 1), (0.3, 0.6, 0.9, 1)


def among_the_pure(game, candidate, trials=trials, seed=seed):
    # Sixty players are too many for the paper's precision in self-play.
    sampling = {
        "trials": trials,
        "self_trials": trials and 16 * trials,
        "seed": seed,
    }
    return page.evolve(game, [*pure, candidate], **sampling)


def margin(run):
    return run.payoffs[-1, -1] - run.payoffs[:-1, -1].max()


runs = {
    (rule, a, g): among_the_pure(game, biased(g, a))
    for rule, game in games.items()
    for a in prior_weights
    for g in generosities
}
margins = {
    style.label(rule): [
        [runs[rule, a, g].measure(margin) for g in generosities]
        for a in prior_weights
    ]
    for rule in rules
}
cells = [cell for rows in margins.values() for row in rows for cell in row]
reach = max(0.01, *(abs(cell.value) for cell in cells))
axes = ("generosity $g$", generosities), ("prior weight $a$", prior_weights)
plain_row, plain_column = prior_weights.index(1), generosities.index(0)
plain_btft = {title: {(plain_row, plain_column): "BTFT"} for title in margins}
page.figure(
    "margins",
    map_figure(margins, *axes, ("margin", -reach, reach), 0, marks=plain_btft),
    f"""How far each biased player is from resisting every pure strategy. The outlined cell is plain
    BTFT. A hatched one may be a true tie. The largest standard error is
    {largest_error(margins):.3f}.""",
    alt="For each rule, a heat map of margins over generosity and prior weight.",
    point="Generosity or stinginess narrows the gap, and neither opens a lead.",
)
values = np.reshape(
    [cell.value for cell in cells], (len(rules), len(prior_weights), -1)
)
very_generous = values[..., generosities.index(0.9)]
allc = values[..., generosities.index(1)]

# %% language="remark"
# For this margin, generosity mostly matters more than base-rate neglect: the columns differ more
# than the rows.
# check: np.ptp(values, axis=2).mean() > 3 * np.ptp(values, axis=1).mean()
# A player who is neither generous nor stingy is the easiest to invade.
# check: (values.argmin(axis=2) == plain_column).all()
# A very generous one almost closes the gap, but no margin is clearly positive.
# check: (very_generous > -0.2).all() and all(cell.sign() <= 0 for cell in cells)
# The last column is a control, since that player is simply ALLC, and it has the best margin or
# nearly so.
# check: (allc > -0.2).all() and (allc > values.max(axis=2) - 0.05).all()
# We suspect that the gap closes because the player is turning into ALLC, and not because it
# uses what it learns.
#
# Neglect does matter in the paper's own pool, where BTFT wins. There
# [a short memory drives it out](atlas.ipynb).

# %% language="say"
# ## Who survives?
#
# The margin is about invasion. In a finite village a strategy can also survive by drift. So we let
# each player join the 16, and follow evolution from ALLD. Its *share* is its chance of being the
# resident, and it *survives* if that is above an even 1/17. @tab-candidates has two of the players,
# and two fixed strategies in their place. The download has them all.

# %% tags=["hide-input"]
even_share = 1 / (len(pure) + 1)
shares = {key: run.final_frequency(run.strategies[-1]) for key, run in runs.items()}
candidates = {
    "plain BTFT": biased(0, 1),
    "g = 0.9": biased(0.9, 1),
    "a second ALLC": btft.Reactive(1, 1, 1, 1),
    "generous TFT": btft.generous_tft(),
}
compared = {
    (rule, name): among_the_pure(game, candidate)
    for rule, game in games.items()
    for name, candidate in candidates.items()
}


page.table(
    "candidates",
    [
        {
            "rule": style.label(rule),
            "17th strategy": name,
            "its share": run.measure(lambda r: r.frequencies[-1, -1]),
            "in the long run": run.measure(lambda r: r.stationary[-1]),
            **horizons(run),
        }
        for (rule, name), run in compared.items()
    ],
    f"Candidates among the 16 pure strategies. {horizons_caption(generations)}",
    ".2f",
)
lasting = {
    key: run.stationary_frequency(run.strategies[-1]) for key, run in runs.items()
}
page.data(
    "biases",
    [
        {
            "rule": style.label(rule),
            "prior_weight": a,
            "generosity": g,
            "self_payoff": run.measure(lambda r: r.payoffs[-1, -1]),
            "margin": run.measure(margin),
            "frequency": shares[rule, a, g],
            "long_run_frequency": lasting[rule, a, g],
            "log10_time": run.settling_decades,
        }
        for (rule, a, g), run in runs.items()
    ],
)


def on_a_fresh_seed(rule, a, g, k):
    player, more = biased(g, a), trials and 4 * trials
    run = among_the_pure(games[rule], player, more, (seed, k))
    return run.final_frequency(player)


retried = {
    key: [on_a_fresh_seed(*key, k) for k in (1, 2, 3)]
    for key, share in shares.items()
    if (share - even_share).sign() >= 0
}
confirmed = [
    key
    for key, again in retried.items()
    if all((share - even_share).sign() > 0 for share in again)
]

# %% language="say"
# Search enough noisy cells and one will look good by chance. So every player that survives, or
# might, is run again on three fresh seeds with four times the games. Of {{ len(retried) }} such
# cases, {{ len(confirmed) }} clearly survive each time.

# %% language="remark"
# Every one of them has $g = 1$, and so is simply ALLC, whatever it believes.
# check: all(g == 1 for _, _, g in retried)
# No player with $g < 1$ has a share above one in a million.
# check: all(share < 1e-6 for (_, _, g), share in shares.items() if g < 1)

# %% tags=["opening"] language="remark"
# **No bias that we tried saves BTFT among the 16 pure strategies, short of turning it into ALLC,**
# after {{ generations:, }} generations or in the long run.
# check: all(share < even_share for (_, _, g), share in lasting.items() if g < 1)
# We made it generous, stingy or forgetful, in {{ len(generosities) * len(prior_weights) }}
# combinations. Of the three pastures, even ALLC survives only on the fragile one.
# check: {(rule, g) for rule, _, g in confirmed} == {("tau00", 1)}
# Giving evidence less weight provably changes nothing, if the first belief is flat.

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** The proof needed a uniform first belief. Find a prior over two hypotheses, and
# evidence, for which $b$ does change the mode.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Take the prior $(0.7, 0.3)$ and the likelihoods $(0.2, 0.8)$. The second hypothesis becomes the
# mode if $0.3 \cdot 0.8^b > 0.7 \cdot 0.2^b$, that is, if
#
# $$
# b > \frac{\ln(7/3)}{\ln 4} \approx 0.61 .
# $$
#
# A true Bayesian changes its mind, and one with $b = 0.3$ does not.

# %% tags=["solution"]
prior, evidence = np.array([0.7, 0.3]), np.array([0.2, 0.8])
for b in 1, 0.3:
    print(f"b = {b}: the mode is hypothesis {1 + np.argmax(prior * evidence**b)}")

# %% [markdown]
# **Exercise 2.** Can plain BTFT exploit a generous one? Let them play.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Each copies what it infers of the other, and the generous one adds to that. So it should give more
# than it gets. Compare the plain player's payoff with its partner's, and with what it earns at
# $g = 0$, against its own kind.

# %% tags=["solution"]
earned = {}
for g in 0, 0.3, 0.6:
    out = btft.play(game, biased(0, 1), biased(g, 1), trials, seed=seed)
    earned[g] = out.measured_payoffs
    print("g = {}: plain {}, its partner {}".format(g, *out.measured_payoffs))

# %% tags=["hide-input", "answer"]
among_plain, _ = earned[0]
with_generous = earned[0.3], earned[0.6]

# %% tags=["answer"] language="remark"
# Plain BTFT comes out ahead of a generous partner.
# check: all((plain - partner).sign() > 0 for plain, partner in with_generous)
# Yet the partner earns more than two plain players do, because much of its kindness is returned.
# check: all((partner - among_plain).sign() > 0 for _, partner in with_generous)
