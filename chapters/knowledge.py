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
# # What is knowledge worth?

# %% tags=["parameters", "hide-input"]
rules = ["tau00", "tau10", "tau11"]  # transition rules: names, or "1,0,0;1,1,0"
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "own"  # how two Bayesian players read sigma: own or shared
trials = 512  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["remove-input"]
import itertools

from btft.plot import style
from btft.running.translation import tabulating_once
from btft.studies.exact_play import solve_across
from btft_book.drawings.rankings import bars_figure, gains_figure
from btft_book.page import Page
from btft_book.page.wording import span
from btft_book.tuning import tuned

page = Page("knowledge", globals(), frame="own", trials=512)

# %% [markdown]
# A stranger brings a flock to your pasture. You will share it for a while, and you know nothing of
# the stranger's habits. **How much could you gain by learning them, and how much of that does BTFT
# collect?**
#
# Draw the stranger evenly from the 16 pure reactive strategies. Everyone opens with a coin toss,
# and nobody makes errors. A herder's score is its mean payoff over the 16. We need two more
# learners to compare BTFT with.
#
# ## A learner in three lines
#
# BTFT copies its guess. The option `response` takes any function of the game and the guess that
# returns a strategy to play instead. Our *best-replier* plays whatever earns most against its
# guess. It also uses [the observed likelihood](complete_information.ipynb), which looks up its own
# last action.

# %%
import btft


def reply(game, guess):
    return btft.best_reply(game, guess).strategy


replier = btft.Bayesian(grid=4, likelihood="observed", response=reply)
print(btft.play(btft.Game(), replier, btft.Reactive(1, 0, 1, 0), trials, seed=seed))

# %% [markdown]
# From here on we use `response="best"`, which is the same function, built in, and BTFT's levels
# in place of these four.
#
# ## The best possible learner
#
# The best-replier acts as if its guess were certain, and never makes a move just to find something
# out. What would a perfect learner do?
#
# A pure stranger has four entries, each 0 or 1 at even odds. One answer reveals an entry for good,
# and says nothing of the others. So you cannot tell the 16 strangers from *one* herder, who tosses
# a coin when an entry is first used and then sticks to the result. That herder is an `Automaton`.
# It remembers its four entries, with ½ for "not yet used", and your last action.


# %%
def entry(rich, your_last):
    return (0 if rich else 2) + (your_last == "D")  # its place in p1, q1, p2, q2


def act(memory, rich):
    entries, your_last = memory
    return 0.5 if your_last is None else entries[entry(rich, your_last)]


def update(memory, rich, its_action, your_action):
    entries, your_last = list(memory[0]), memory[1]
    if your_last is not None:
        entries[entry(rich, your_last)] = 1 if its_action == "C" else 0
    return tuple(entries), your_action


unknown = btft.Automaton(((0.5, 0.5, 0.5, 0.5), None), act, update)

# %% [markdown]
# The best reply to this herder is the best possible learner: nobody who sees only the play can earn
# more. It explores without being told to, since a move that reveals an entry is credited with all
# that the knowledge will earn. We make it open with a coin like everyone else, and let it meet the
# 16 real strangers.


# %%
def best_learner(game):
    best = btft.best_reply(game, unknown).strategy

    def after_a_coin(memory, rich):
        return 0.5 if memory == best.start else best.act(memory, rich)

    return btft.Automaton(best.start, after_a_coin, best.update, "best learner")


game = btft.Game(rules[0], (r1, r2), discount, start)
learner, strangers = best_learner(game), btft.reactive_grid(2)
payoffs = [btft.play(game, learner, stranger).payoffs[0] for stranger in strangers]
print(f"{len(learner.memories)} memories, and a score of {sum(payoffs) / 16:.6f}")

# %% [markdown] tags=["detail"]
# **The same score by a second way.** All that you know is a list $k$ of four values, each 0, 1 or
# "not yet seen". There are $3^4 = 81$ such lists. Together with the last outcome $\omega$, that is
# everything that can matter.
#
# Let $V(k, \omega)$ be the most that can be earned from a round with outcome $\omega$ onwards. It
# has two parts: this round's gain $u(\omega)$, and the *prospect* $W$ once the rule has drawn the
# next state $s$:
#
# $$
# \begin{aligned}
# V(k, \omega) = {} & (1-\delta)\, u(\omega) \\
# & + \delta \sum_s P(s \mid \omega)\, W(k, \omega, s).
# \end{aligned} \tag{1}
# $$
#
# That state and your last action decide which entry the stranger will use. If the entry is on your
# list, you know the stranger's next action $\tilde a$, and you pick your own action $a$ to suit:
#
# $$
# W(k, \omega, s) = \max_a V\big(k, (s, a, \tilde a)\big).
# $$
#
# If it is not, you must choose first. Then you see C or D at even odds, and your list grows to
# $k_C$ or $k_D$:
#
# $$
# \begin{aligned}
# W(k, \omega, s) = \max_a \tfrac12 \big[ & V\big(k_C, (s, a, C)\big) \\
# & + V\big(k_D, (s, a, D)\big) \big].
# \end{aligned}
# $$
#
# Say that the next round is poor, you have just defected, and you have never seen $q^2$. If C would
# leave you with 6 or 2, according to the stranger's answer, and D with 4 or 3, you play C for a
# prospect of 4.
#
# Knowledge only grows, so we can start from the full lists and work back. For one list, Eq. (1) has
# eight unknowns. We fix the actions that look best, solve the linear equations, and repeat until
# nothing changes. In the code, an outcome has the number $4s + 2a + \tilde a$.

# %% tags=["detail"]
import functools

import numpy as np


@functools.cache
def worth(game, known):
    """Eq. (1). `known` has the stranger's action at each entry: 0 for C, 1 for D, or None."""
    delta, tau, V = game.discount, game.tau, np.zeros(8)
    while True:
        M, gain = np.zeros((8, 8)), (1 - delta) * game.payoffs[0]
        for last, s in np.ndindex(8, 2):
            chance = tau[last] if s == 0 else 1 - tau[last]
            e = 2 * s + last // 2 % 2  # the entry in use: p1, q1, p2 or q2
            after = 4 * s + np.array(
                [[0, 1], [2, 3]]
            )  # [my action, the stranger's]
            if known[e] is None:
                if_c = worth(game, (*known[:e], 0, *known[e + 1 :]))[after[:, 0]]
                if_d = worth(game, (*known[:e], 1, *known[e + 1 :]))[after[:, 1]]
                gain[last] += delta * chance * (if_c + if_d).max() / 2
            else:
                choices = after[:, known[e]]
                M[last, choices[V[choices].argmax()]] += chance
        old, V = V, np.linalg.solve(np.eye(8) - delta * M, gain)
        if abs(V - old).max() <= 1e-9 * abs(game.payoffs).max():
            return V


# %% tags=["detail"]
def by_recursion(game):
    opening = btft.markov.first_round(game, (0.5, 0.5), (0.5, 0.5))
    return opening @ worth(game, (None, None, None, None))


print(f"{by_recursion(game):.6f}")

# %% language="say"
# ## A ladder of herders
#
# The controls are habits, which do not learn. The *reactive* one is the best on the six-point grid.
# The *memory-one* habit answers the state and both actions of the last round, and the *memory-two*
# habit those of the last two rounds. We tune these two for this game and these strangers, one entry
# at a time. Each is the best that our search found, so a learner's true lead may be smaller. At the
# top is a herder who is *told* the stranger's strategy.
# @fig-ladder shows the ladder.

# %% [markdown] tags=["detail"]
# **The search.** It starts from ALLC and from 15 random pure habits, and flips one entry at a time
# for as long as that helps. The best three then go on with chances in steps of 0.05. A memory-two
# habit has entries of its own for round 2. Where a rule treats the seats differently, the habits
# are tuned for both seats and scored, like everyone, in the first.


# %% tags=["remove-input"]
@tabulating_once()
def score(game, player, strangers=strangers, effort=2):
    """Each stranger gets a seed of its own, so that the errors are independent."""
    games = trials and min(effort * trials, max(trials, 2**20))
    matches = (
        btft.play(game, player, stranger, games, seed=(seed, k))
        for k, stranger in enumerate(strangers)
    )
    return sum(match.measured_payoffs[0] for match in matches) / len(strangers)


def told(game, strangers):
    scores = []
    for stranger in strangers:
        best = btft.best_reply(game, stranger).strategy.probabilities
        scores.append(score(game, btft.MemoryOne(best), [stranger]))
    return sum(scores) / len(scores)


def best_reactive(game):
    return reactive[
        solve_across(game, reactive, strangers).first_payoff.sum(1).argmax()
    ]


reactive, steps = btft.reactive_grid(6), np.linspace(0, 1, 21)
levels = min(belief_grid, 11)  # a response is worked out for every hypothesis
bayesian = page.player(grid=levels)
best_replier = page.player(grid=levels, likelihood="observed", response="best")
games = {style.label(rule): page.game(rule, error=0) for rule in rules}
habits, ladders = {}, {}
for rule, game in games.items():
    habits[rule] = tuned(game, 1, strangers, levels=steps)
    ladders[rule] = {
        "told": told(game, strangers),
        "best learner": score(game, best_learner(game)),
        "memory-two habit": score(game, tuned(game, 2, strangers, levels=steps)),
        "best-replier": score(game, best_replier),
        "memory-one habit": score(game, habits[rule]),
        "reactive habit": score(game, best_reactive(game)),
        "BTFT": score(game, bayesian),
    }


def lead(player, over):
    return [rungs[player] - rungs[over] for rungs in ladders.values()]


def relative_lead(player, over):
    return [rungs[player] / rungs[over] - 1 for rungs in ladders.values()]


def clear(leads):
    return all(gain.sign() > 0 for gain in leads)


colours = {
    "told": style.INK,
    "best learner": style.BAYESIAN_SHADES[1],
    "memory-two habit": style.FIXED,
    "best-replier": style.BAYESIAN_SHADES[2],
    "memory-one habit": style.FIXED,
    "reactive habit": style.FIXED,
    "BTFT": style.BAYESIAN,
}
page.figure(
    "ladder",
    bars_figure(ladders, dict.fromkeys(ladders, "mean payoff"), colours),
    """What each herder earns against an unknown pure stranger. Learners are green, and habits grey.
    Only BTFT and the best-replier are simulated.""",
    alt="For each rule, seven bars from the herder who is told down to BTFT.",
    point="Two rounds of memory earn nearly all that learning can. BTFT comes last.",
)
page.data(
    "ladder",
    [
        {"player": name} | {rule: ladders[rule][name] for rule in ladders}
        for name in colours
    ],
)

# %% language="remark"
# **Of these seven herders, BTFT earns least under all three rules.**
# check: all(clear(lead(name, "BTFT")) for name in colours if name != "BTFT")
#
# **Against these strangers knowledge pays, but the memory-two habit that we found collects most of
# the gain.** The best possible learner earns
# {{ span(relative_lead("best learner", "memory-one habit"), ".0%") }} more than the memory-one
# habit. Over the memory-two habit its lead is only
# {{ relative_lead("best learner", "memory-two habit"):.1% }}, under {{ games }}.
# check: clear(lead("best learner", "memory-two habit"))
# check: all(abs(x["best learner"] - by_recursion(games[r])) < 1e-7 for r, x in ladders.items())
# check: all(2 * x["memory-two habit"] > x["best learner"] + x["memory-one habit"]
#   for x in ladders.values())
# The best-replier falls between the two habits.
# check: clear(lead("best-replier", "memory-one habit") + lead("memory-two habit", "best-replier"))
# Being told adds {{ span(relative_lead("told", "best learner"), ".0%") }} to what the best learner
# earns.
#
# We suspect that two rounds already show a question and its answer: what you did, and what the
# stranger did next. The best learner is itself only a table, with a longer memory. No sharp line
# divides a habit from a learner.

# %% language="say"
# ## What does BTFT lack?
#
# A learner has two parts, a guess and a response. We change one at a time. Besides copying and
# best-replying, we try a *tuned* response: always cooperate if the guess has $p^1 > 0.7$, and
# otherwise play the memory-one habit. We chose that threshold at the paper's parameters, on other
# random numbers than those used here.
# @tab-arms compares each learner with the memory-one habit.


# %% tags=["remove-input"]
def trusting(habit):
    otherwise = btft.MemoryOne(habit.table.cooperates[1:].T.ravel())
    return lambda game, guess: btft.classic.ALLC if guess.p1 > 0.7 else otherwise


def gains_of(response, **guessing):
    """Over the memory-one habit, under each rule."""
    found = {}
    for rule, game in games.items():
        # The tuned response's lead is small, so it gets more games.
        answer, effort = (
            (trusting(habits[rule]), 8) if response == "tuned" else (response, 2)
        )
        player = page.player(grid=levels, response=answer, **guessing)
        found[rule] = (
            score(game, player, effort=effort) - ladders[rule]["memory-one habit"]
        )
    return found


guesses = {
    "BTFT's": {},
    "BTFT's, no round 1": {"reads_opening": False},
    "observed": {"likelihood": "observed"},
}
arms = {
    guess: {
        response: gains_of(response, **options) for response in ("copy", "best")
    }
    for guess, options in guesses.items()
}
arms["BTFT's"]["tuned"] = gains_of("tuned")
own, observed = arms["BTFT's"], arms["observed"]
page.table(
    "arms",
    [
        {"guess": guess, "response": response} | found
        for guess, responses in arms.items()
        for response, found in responses.items()
    ],
    """Each learner's gain over the memory-one habit. The first row is BTFT, and the last is the
    best-replier. "No round 1" does not read the opening as evidence, and nor does "observed".""",
)

# %% language="remark"
# **Of the three guesses that we tried, none beats the memory-one habit if it is copied. With a
# better response, BTFT's own guess does.** The observed likelihood is no help to a herder who
# copies.
# check: all(gain.sign() < 0 for x in arms.values() for gain in x["copy"].values())
# check: all(observed["copy"][rule] - own["copy"][rule] < 0.05 for rule in games)
# With the tuned response, the same guess that came last now leads the habit by
# {{ own["tuned"].values():.2f }}.
# check: clear(own["tuned"].values())
# We suspect that copying wastes BTFT's guess. A better guess matters to a herder who stakes
# everything on it: best-replying loses to the habit with BTFT's guess, and wins with the observed
# one.
# check: all(gain.sign() < 0 for gain in own["best"].values()) and clear(observed["best"].values())
# None of these learners reaches the memory-two habit.
# check: all((found[rule] - gap).sign() < 0 for x in arms.values() for found in x.values()
#   for rule, gap in zip(games, lead("memory-two habit", "memory-one habit")))

# %% language="say"
# ## When is a guess worth acting on?
#
# Our strangers leave nothing to chance, and that flatters a learner. So we change one thing at a
# time: strangers who mix their moves, errors, and the length of the game. The memory-one habit is
# tuned afresh for each case. The best possible learner needs pure strangers and no errors, since
# otherwise no answer settles an entry.
# @fig-gains has the result.


# %% tags=["remove-input"]
def over_the_habit(game, entries=(0, 1)):
    rivals = [btft.Reactive(*x) for x in itertools.product(entries, repeat=4)]
    found = {
        "BTFT": score(game, bayesian, rivals),
        "best-replier": score(game, best_replier, rivals),
        "told": told(game, rivals),
    }
    if entries == (0, 1) and not game.error:
        found["best learner"] = btft.Measured(by_recursion(game))
    habit = score(game, tuned(game, 1, rivals, levels=steps), rivals)
    return {player: payoff - habit for player, payoff in found.items()}


noise = error or 0.05
gains = {}
for rule in rules:
    game = games[style.label(rule)]
    cases = {
        "as above": over_the_habit(game),
        "entries 0.2 or 0.8": over_the_habit(game, (0.2, 0.8)),
        "entries 0.4 or 0.6": over_the_habit(game, (0.4, 0.6)),
        f"ε = {noise:g}": over_the_habit(page.game(rule, error=noise)),
        "δ = 0.5": over_the_habit(page.game(rule, error=0, discount=0.5)),
        "δ = 0.97": over_the_habit(page.game(rule, error=0, discount=0.97)),
    }
    gains[style.label(rule)] = {
        player: {
            case: found[player] for case, found in cases.items() if player in found
        }
        for player in cases["as above"]
    }
rows = [
    {"rule": rule, "change": case, "player": player, "gain": gain}
    for rule, players in gains.items()
    for player, found in players.items()
    for case, gain in found.items()
]
page.figure(
    "gains",
    gains_figure(gains, "gain over the habit"),
    f"""To the right of the dotted line, a herder beats the memory-one habit. The largest standard
    error is {max(row["gain"].stderr for row in rows):.3f}.""",
    alt="For each rule, six rows of markers on either side of a vertical line at zero.",
    point="Best-replying beats one round of memory against predictable strangers in long games.",
)
page.data("gains", rows)


def signs(player, *cases):
    return [x[player][case].sign() for x in gains.values() for case in cases]


# %% language="remark"
# BTFT is behind the habit in all six cases.
# check: set(signs("BTFT", *cases)) == {-1}
# The best-replier's lead survives errors, and grows in long games.
# check: set(signs("best-replier", "as above", "ε = 0.05", "δ = 0.97")) == {1}
# check: all(x["best-replier"]["δ = 0.97"] > x["best-replier"]["as above"] for x in gains.values())
# It is lost against strangers who are close to a coin, and in games of two rounds on average.
# check: set(signs("best-replier", "entries 0.4 or 0.6", "δ = 0.5")) == {-1}
# Under τ₀₀, entries of 0.2 or 0.8 are enough for that.
# check: signs("best-replier", "entries 0.2 or 0.8")[0] == -1
# We suspect that there the guess is mostly noise, and to act on it is worse than not to guess.
# The best learner, who weighs its doubt, still gains a little in the short game.
# check: set(signs("best learner", "δ = 0.5")) == {1}

# %% tags=["remove-input"]
if page.same_model:
    over_one, over_two = (
        relative_lead("best learner", f"memory-{n} habit") for n in ("one", "two")
    )
    page.headline(
        f"""Against a stranger drawn from the 16 pure reactive strategies, the best possible learner
        earns {span(over_one, ".0%")} more than the best habit we found that remembers one round,
        but only {span(over_two, ".1%")} more than the best we found that remembers two. BTFT earns
        less than either."""
    )
else:
    page.headline(
        f"""Against a stranger drawn from the 16 pure reactive strategies, the best possible learner
        gains {span(lead("best learner", "memory-two habit"))} a round over the best habit we found
        that remembers two rounds. BTFT gains {span(lead("BTFT", "memory-two habit"))}."""
    )

# %% [markdown]
# ## From strangers to neighbours
#
# Knowledge can pay only among strangers who call for different replies. But a village is mostly
# neighbours who are alike, and thinking is seldom free. **Can a thinker hold a village, and pay for
# its thinking?** That is [the next chapter](thinking.ipynb).
#
# ## Exercises
#
# **Exercise 1.** In a state that stays rich, a stranger is ALLC or ALLD at even odds. What is it
# worth to be told which?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# Nothing. Neither type responds to what you do, and the state cannot change, so D earns 1 more than
# C against both.

# %% tags=["solution"]
always_rich = btft.Game("fixed", (r1, r2), discount, start=1)
for stranger in btft.classic.ALLC, btft.classic.ALLD:
    print(
        stranger, "is best met by", btft.best_reply(always_rich, stranger).strategy
    )

# %% [markdown]
# **Exercise 2.** Put the best-replier in BTFT's place in [the paper's
# village](inf_evolution.ipynb), under $\tau_{11}$. Does it bring more cooperation?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The ladder cannot tell us. It never asks what a herder earns among its own kind.

# %% tags=["solution"]
tau11, villages = btft.Game("tau11", (r1, r2), discount, start, error), {}
for likelihood, response in ("marginal", "copy"), ("observed", "best"):
    newcomer = btft.Bayesian(
        frame=frame, impossible="skip", likelihood=likelihood, response=response
    )
    run = villages[response] = btft.evolve(
        tau11,
        [*btft.selfish_pool(), newcomer],
        population=population,
        selection=selection,
        generations=generations,
        window=round(1 / (1 - discount)),
        trials=trials,
        self_trials="paper",
        seed=seed,
    )
    print(f"{response}: γ = {run.final_cooperation:.2f} at the horizon,", end=" ")
    print(f"{run.stationary_cooperation:.2f} in the long run")

# %% tags=["answer"] language="remark"
# No. With the best-replier, cooperation is {{ villages["best"].final_cooperation:.2f }} after
# {{ generations:, }} generations, and with BTFT {{ villages["copy"].final_cooperation:.2f }}.
# check: (villages["copy"].final_cooperation - villages["best"].final_cooperation).sign() > 0
# Earning more from strangers is not the same as winning a village.
