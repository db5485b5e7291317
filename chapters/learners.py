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
# # Learners among rare strangers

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
import itertools
from dataclasses import replace

from btft.plot import style
from btft_book.drawings.appendices import Candidate, search_figure
from btft_book.page import Page

page = Page("learners", globals(), frame="own", trials=512)

# %% [markdown]
# At the paper's values BTFT [dies out](inf_evolution.ipynb) as soon as reliable cooperators may
# join the village, while a better learner [holds a busy one](thinking.ipynb). Can a learner do so
# where strangers are as rare as in the paper?
#
# ## Expecting the best
#
# BTFT's first belief is flat. An *optimist* begins by favouring kind hypotheses. With
# $\lambda_p$ and $\lambda_q$ its two degrees of optimism, and up to a constant,
#
# $$
# \log P_0(h) = \lambda_p\,(p^1 + p^2) + \lambda_q\,(q^1 + q^2). \tag{1}
# $$
#
# In code, `optimism=3` sets both to 3 and expects ALLC, while `optimism=(3, -3)` expects TFT.
# Here is an optimist against
# itself.

# %%
import btft

game = btft.Game(rules[0], (r1, r2), discount, start, error)
gammas = []  # each player skips evidence that it held impossible
for optimism in 0, 2, 5:
    optimist = btft.Bayesian(frame=frame, impossible="skip", optimism=optimism)
    match = btft.play(game, optimist, optimist, trials=4096, seed=seed)
    gammas.append(match.measured_cooperation)
    print(f"optimism {optimism}: γ = {gammas[-1]}")

# %% language="remark"
# The better its first opinion, the more it cooperates.
# check: all((later - earlier).sign() > 0 for earlier, later in itertools.pairwise(gammas))

# %% language="say"
# ## The search
#
# We fix the test first. A candidate joins the 16 pure strategies, and the village evolves from
# ALLD. The whole village plays one strategy at a time, so the candidate's *share* is its chance of
# being that one. We take it after {{ generations:, }} generations or in the long run, whichever is
# less.
#
# - It **survives** if its share is clearly above an even one, here 1/17, and the village's
#   cooperation is above 0.8.
# - It **wins** if it also does better than our control: a *twin*, that is, a second copy of the
#   strategy that is commonest in the long run without any candidate. Strategies that tie split the
#   village evenly, so a twin gets 1/2 beside one of them, and 1/3 beside two.
#
# A candidate has the paper's *marginal* likelihood or [the observed
# one](complete_information.ipynb). Its optimism is 0, 3, 10 or (3, −3). It copies its guess, or
# plays the best reply to it. That makes 16. Four more have optimism 10, and either draw their guess
# from the whole belief or discard round 1. Each is tried under every rule, without mistakes and
# with them. @fig-search shows how far each is from resisting all 16.

# %% tags=["hide-input"]
usual = {"grid": min(belief_grid, 11), "frame": frame, "impossible": "skip"}
candidates = [
    {"likelihood": likelihood, "optimism": optimism, "response": response}
    for likelihood in ("marginal", "observed")
    for optimism in (0, 3, (3, -3), 10)
    for response in ("copy", "best")
]
candidates += [
    {"optimism": 10, "response": response} | change
    for change in ({"estimate": "sample"}, {"reads_opening": False})
    for response in ("copy", "best")
]
noise = error or 0.01
games = {
    (rule, e): btft.Game(rule, (r1, r2), discount, start, e)
    for rule, e in itertools.product(rules, (0, noise))
}
pure = btft.reactive_grid(2)


def evolve(game, pool, effort=1, seed=seed):
    sampling = {"trials": trials and effort * trials, "seed": seed}
    sampling["self_trials"] = trials and 4 * effort * trials
    return btft.evolve(
        game, pool, population, selection, None, generations, **sampling
    )


def share(run):
    """The candidate's share: at the horizon or in the long run, whichever is less."""
    return min(run.frequencies[-1, -1], run.stationary[-1])


def margin(run):
    return run.payoffs[-1, -1] - run.payoffs[:-1, -1].max()


def survives(run):
    lead = run.measure(share) - 1 / len(run.strategies)
    return lead.sign() > 0 and run.cooperation[-1] > 0.8


def wins(run, twin):
    return survives(run) and (run.measure(share) - share(twin)).sign() > 0


def with_a_twin(game, pool, late=True):
    alone = evolve(game, pool)
    shares = alone.stationary if late else alone.frequencies[-1]
    commonest = pool[shares.round(9).argmax()]  # of those that tie, the first
    return evolve(game, [*pool, commonest])


search = {
    key: [evolve(game, [*pure, btft.Bayesian(**usual, **c)]) for c in candidates]
    for key, game in games.items()
}


def as_candidate(run):
    return Candidate(run.self_cooperation[-1], margin(run), survives(run))


points = {
    rule: {e: list(map(as_candidate, search[rule, e])) for e in (0, noise)}
    for rule in rules
}
page.figure(
    "search",
    search_figure(points),
    f"""The {len(candidates)} candidates. The margin is a candidate's payoff against itself, less
    the most that a pure strategy earns against it. Its axis is stretched near 0, where the
    survivors lie on top of each other. These are first impressions from few games, and
    the next section tests the best of them.""",
    alt="Six scatter plots of margin against cooperation, which rise towards a line at zero.",
    point="The best reach the line, except on the middling pasture.",
)

# %% language="say"
# ## Two pitfalls
#
# **The first pitfall is luck.** Selection multiplies an error in a payoff by about $\beta N$.
# Pick the best of many noisy runs, and it will look better than it
# is. So we take each game's leading candidate, and run it again on a fresh seed with 32 times the
# games. @tab-confirmed sets that beside the twin.


# %% tags=["hide-input"]
def promise(run):
    """Its share, and among hopeless candidates the nearest miss."""
    return max(share(run), 0.01), margin(run)


leaders = {key: max(found, key=promise) for key, found in search.items()}
confirmed = {
    key: evolve(games[key], run.strategies, effort=32, seed=(seed, 1))
    for key, run in leaders.items()
}
twins = {key: with_a_twin(game, pure) for key, game in games.items()}


def where(key):
    rule, e = key
    return {"rule": style.label(rule), "ε": f"{e:g}"}


def described(player):
    optimism = str(player.optimism).replace(".0", "").replace(" ", "")
    words = [player.likelihood, f"λ = {optimism}"]
    words.append("best reply" if player.response == "best" else "copy")
    if player.estimate == "sample":
        words.append("sampled")
    if not player.reads_opening:
        words.append("no round 1")
    return ", ".join(words)


every_run = []  # for the download


def outcome(about, run, twin):
    """A row of a table. The download gets both horizons, and the time between them."""
    shares = {
        "at the horizon": run.measure(lambda r: r.frequencies[-1, -1]),
        "twin, at the horizon": twin.frequencies[-1, -1],
        "in the long run": run.measure(lambda r: r.stationary[-1]),
        "twin, in the long run": twin.stationary[-1],
    }
    pool = {"rivals": len(run.strategies) - 1, "candidate": str(run.strategies[-1])}
    ending = {"γ": run.final_cooperation, "log₁₀ time": run.settling_decades}
    every_run.append(about | pool | shares | ending)
    return {"share": run.measure(share), "twin's share": share(twin)}


page.table(
    "confirmed",
    [
        {
            **where(key),
            "leader": described(run.strategies[-1]),
            **outcome(where(key), run, twins[key]),
            "share in the search": leaders[key].measure(share),
        }
        for key, run in confirmed.items()
    ],
    """Each game's leading candidate among the 16 pure strategies: its share on a fresh seed, and
    in the search. A leader is described by its likelihood, its optimism λ and its
    response.""",
    ".2f",
)
alive = [key for key, run in confirmed.items() if survives(run)]
errorless = [(rule, e) for rule, e in alive if e == 0]

# %% language="remark"
# None of these leaders beats its twin.
# check: not any(wins(run, twins[key]) for key, run in confirmed.items())
# On the fragile and the hardy pasture without mistakes the leader survives, with the twin's share.
# check: {rule for rule, _ in errorless} == {"tau00", "tau11"}
# check: all(abs(share(confirmed[key]) - share(twins[key])) < 0.02 for key in errorless)
# With mistakes it at best ties, and on the middling pasture it dies out.
# check: all(share(confirmed[rule, noise]) < share(twins[rule, noise]) + 0.02 for rule in rules)
# check: not any(rule == "tau10" for rule, _ in alive)

# %% language="say"
# **The second pitfall is an unfair start.** Our rivals open with a coin toss, so three of their
# games in four start with a defection. Any candidate who opens with C has an edge that owes nothing
# to learning. The fair test lets the rivals open with C too, which doubles the pool to 32.
# @tab-openings tries an optimistic best-replier that opens with C in both pools, beside ALLC
# opening with C.

# %% tags=["hide-input"]
opening_with_c = {
    "learner": btft.Bayesian(**usual, optimism=10, response="best", opening=1),
    "ALLC": btft.Reactive(1, 1, 1, 1, opening=1),
}
both_openings = pure + btft.reactive_grid(2, opening=1)
openings = {
    (key, name): [
        evolve(game, [*pool, x], effort=8) for pool in (pure, both_openings)
    ]
    for key, game in games.items()
    for name, x in opening_with_c.items()
}
fair_twins = {key: with_a_twin(game, both_openings) for key, game in games.items()}
page.table(
    "openings",
    [
        {
            **where(key),
            "candidate": name,
            "unfair share": unfair.measure(share),
            **outcome(where(key), fair, fair_twins[key]),
        }
        for (key, name), (unfair, fair) in openings.items()
    ],
    """Candidates who open with C. The unfair share is among rivals who cannot, and the other
    columns are among rivals who can.""",
    ".2f",
)
fair_runs = {case: fair for case, (_, fair) in openings.items()}

# %% language="remark"
# Among rivals who toss a coin the learner takes over, but so does ALLC.
# check: all(share(run) > 0.5 for run, _ in openings.values())
# Once the rivals may open with C, the advantage is gone: this learner at best ties again.
# check: not any(wins(run, fair_twins[key]) for (key, _), run in fair_runs.items())

# %% language="say"
# ## Stronger rivals
#
# Now each leader meets mixed strategies, the 81 whose entries are 0, ½ or 1, and then the 256 pure
# [memory-one](memory_one.ipynb) strategies. An even share is then 1/82 or 1/257. @tab-wider has
# the result.

# %% tags=["hide-input"]
pools = {"mixed": btft.reactive_grid(3), "memory-one": btft.pure_memory_one()}
wider = {
    (key, name): (
        evolve(
            game, [*pool, leaders[key].strategies[-1]], effort=2, seed=(seed, 2)
        ),
        with_a_twin(game, pool),
    )
    for name, pool in pools.items()
    for key, game in games.items()
}
surprises = {  # any win gets a second look, on another seed and with more games
    (key, name): evolve(games[key], run.strategies, effort=8, seed=(seed, 3))
    for (key, name), (run, twin) in wider.items()
    if wins(run, twin)
}
early_twins = {  # and a twin of the strategy that is commonest at the horizon
    (key, name): with_a_twin(games[key], pools[name], late=False)
    for key, name in surprises
}
page.table(
    "wider",
    [
        {
            "rivals": name,
            **where(key),
            **outcome(where(key), run, twin),
        }
        for (key, name), (run, twin) in wider.items()
    ],
    "The leaders of @tab-confirmed among stronger rivals.",
)
wider_runs = {case: run for case, (run, _) in wider.items()}
wider_twins = {case: twin for case, (_, twin) in wider.items()}
held = {
    name: sum(survives(wider_runs[key, name]) for key in games) for name in pools
}
leads = [key for key, run in surprises.items() if wins(run, wider_twins[key])]
winners = [
    key
    for key in leads
    if (surprises[key].measure(share) - early_twins[key].frequencies[-1, -1]).sign()
    > 0
]

# %% language="say"
# Of the {{ len(games) }} leaders, {{ held["mixed"] }} survive among the mixed strategies and
# {{ held["memory-one"] }} among the memory-one ones.

# %% language="remark"
# Among the mixed strategies no leader wins.
# check: sum(name == "mixed" for _, name in leads) == 0
# No win among the memory-one strategies survives a second control, which we added after seeing one:
# a twin of the strategy that is commonest at the horizon, since the long run's favourite is slow to
# arrive.
# check: len(winners) == 0
# Where a leader had won, that twin has
# {{ [twin.frequencies[-1, -1] for twin in early_twins.values()]:.3f }} at the horizon.

# %% [markdown]
# ## Why a tie is likely
#
# A rare candidate meets nobody but the resident R. Suppose that R is a best reply to itself. Then
# no strategy X earns more against it, $\pi_{XR} \le \pi_{RR}$, and so nothing that opens as R does
# can beat it *at home*, in R's own village, however cleverly it learns. The best that X can do
# there is to tie, and to drift in.
#
# We can check the premise exactly. A reactive resident's next move depends on the state and on X's
# last action alone. So among all players who open with a coin, one of the 256 pure memory-one
# strategies is a best reply.

# %%
pure = btft.reactive_grid(2)
resident = pure[btft.evolve(game, pure, population, selection).stationary.argmax()]
payoffs = btft.payoff_matrix(game, [*btft.pure_memory_one(), resident])
room = payoffs[:, -1].max() - payoffs[-1, -1]
print(f"the most that anyone gains over {resident} at home: {room:.3f}")

# %% language="say"
# That does not forbid a win. A candidate who ties at home can still be quicker to invade *other*
# residents, or harder to invade itself. Our candidates only copy or reply best, and a player with
# another response might do better. The *wary* player asks whether its neighbour returns C on poor
# pasture. If not, it defects. If so, it cooperates in two cases: after CC on rich pasture, and
# after DD on poor. On the fragile pasture those two cases make up
# [win-stay-lose-shift](memory_one.ipynb) (WSLS), so we take that habit as a second control.
# @tab-wary has both.


# %%
wsls = btft.MemoryOne((1, 0, 0, 0, 0, 0, 0, 1))


def wary(game, guess):
    return wsls if guess.p2 >= 0.5 else btft.Reactive(0, 0, 0, 0)


learner = btft.Bayesian(likelihood="observed", optimism=(3, -3), response=wary)

# %% tags=["hide-input"]
tau00 = page.game("tau00")
learner = replace(learner, **usual)
fields = {
    "a coin": (pure, {"wary": learner, "WSLS": wsls}),
    "a coin or C": (
        both_openings,
        {"wary": replace(learner, opening=1), "WSLS": replace(wsls, opening=1)},
    ),
}
wary_runs = {
    (opening, name): (
        evolve(tau00, [*pool, x], effort=32),
        with_a_twin(tau00, pool),
    )
    for opening, (pool, entrants) in fields.items()
    for name, x in entrants.items()
}
page.table(
    "wary",
    [
        {
            "rivals open with": opening,
            "candidate": name,
            **outcome(where(("tau00", error)), *pair),
        }
        for (opening, name), pair in wary_runs.items()
    ],
    """The wary player and its control on the fragile pasture. Where rivals may open with C, so do
    they.""",
    ".2f",
)
page.data("runs", every_run)
(wary_run, its_twin), (habit_run, _), (fair_run, fair_twin), _ = wary_runs.values()
again = evolve(tau00, [*pure, learner], effort=32, seed=(seed, 4))

# %% language="remark"
# The wary player wins, on a fresh seed too.
# check: wins(wary_run, its_twin) and wins(again, its_twin)
# So the ties are a fact about our candidates, and no law. WSLS wins too, and in the long run
# either takes the whole village.
# check: wins(habit_run, its_twin) and min(wary_run.stationary[-1], habit_run.stationary[-1]) > 0.99
# What the wary player adds is that it gets further by the horizon.
# check: (wary_run.measure(share) - share(habit_run)).sign(0.2) > 0
# Once everyone may open with C, the wary player gains nothing on the twin.
# check: share(fair_run) < share(fair_twin) + 0.02

# %% [markdown]
# ## A candidate who only ties cannot pay
#
# Charge a candidate who ties $c$ per round. Its lead is then $-c$ however many play it, so
# by [an earlier exercise](inf_evolution.ipynb) its odds in the long run fall by the factor
#
# $$
# e^{-\beta\,(N-1)\,c}. \tag{2}
# $$
#
# A charge of a few times $1/(\beta N)$ is fatal. That says nothing about thinking, since it holds
# for any neutral strategy. Here it is for a twin.

# %%
for charge in 0, 0.001, 0.003:
    costs = [0] * len(pure) + [charge]
    run = btft.evolve(game, [*pure, resident], population, selection, costs=costs)
    print(f"c = {charge}: the twin's long-run share is {run.stationary[-1]:.3f}")

# %% tags=["opening"] language="remark"
# **Where strangers are rare, none of the {{ len(candidates) }} learners that we tried beats a good
# fixed cooperator among the 16 pure strategies.**
# check: not any(wins(run, twins[key]) for key, run in confirmed.items())
# The best tie on the fragile and the hardy pasture, and on the middling one all die out.
# check: {rule for rule, _ in alive} == {"tau00", "tau11"}
# One more learner, which we designed, does better on the fragile pasture, as long as all must open
# with a coin.
# check: wins(wary_run, its_twin) and share(fair_run) < share(fair_twin) + 0.02
# So does a habit, win-stay-lose-shift, though by less.
# check: wins(habit_run, its_twin) and share(habit_run) < share(wary_run)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** Without mistakes, what share does a candidate get if it ties with $m$ strategies
# that hold the whole village between them? Check with the twin on the fragile pasture.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Among strategies that tie, every fixation probability is $1/N$, so the village drifts evenly over
# all $m + 1$. On the fragile pasture, ALLC and $(1,0;1,1)$ differ only in the unused $q^1$. Where
# those two hold the village, as at the paper's values, $m = 2$ and the twin gets 1/3.

# %% tags=["solution"]
twin = btft.Reactive(1, 1, 1, 1)
run = btft.evolve(btft.Game("tau00"), [*pure, twin])
for strategy, frequency in zip(run.strategies, run.stationary, strict=True):
    if frequency > 0.1:
        print(strategy, f"{frequency:.3f}")

# %% [markdown]
# **Exercise 2.** Use Eq. (2) to predict the charge that this twin can bear.

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Its odds against the rest must fall from $1/2$ to those of an even share, $1/16$. So
# $e^{-\beta (N-1) c} = 1/8$, and
#
# $$
# c = \frac{\ln 8}{\beta\,(N-1)},
# $$
#
# which is 0.0021 at $N = 100$ and $\beta = 10$.

# %% tags=["solution"]
import math

charge = math.log(8) / (10 * 99)
run = btft.evolve(btft.Game("tau00"), [*pure, twin], costs=[0] * 16 + [charge])
print(
    f"at c = {charge:.4f} its share is {run.stationary[-1]:.4f}, and 1/17 is {1 / 17:.4f}"
)
