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
frame = "own"  # own or shared; the appendix on our readings explains it
trials = 512  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
from btft.plot import style
from btft.studies.exact_play import solve_across
from btft_book.drawings.rankings import bars_figure
from btft_book.drawings.thesis import draw_leads
from btft_book.page import Page

page = Page("knowledge", globals(), frame="own", trials=512)
page.folded("arms")

# %% [markdown]
# A stranger brings a flock to your pasture. You will share it for a while, and you know nothing of
# the stranger's habits. **How much could you gain by learning them, and when would a habit do as
# well?**
#
# Draw the stranger evenly from the 16 pure reactive strategies. Everyone opens with a coin toss,
# and for now nobody makes mistakes. A herder's score is its mean payoff over the 16.
#
# ## A learner in three lines
#
# BTFT copies its guess. The option `response` takes any function of the game and the guess that
# returns a strategy to play instead. Ours plays the *best reply*, which earns most if the guess is
# right. It also looks up its own last action, as we did [by hand](likelihood.ipynb). That is the
# *observed* likelihood.

# %%
import btft


def reply(game, guess):
    return btft.best_reply(game, guess).strategy


# Four values for each probability, and not six, so that this runs quickly.
replier = btft.Bayesian(grid=4, likelihood="observed", response=reply)
match = btft.play(btft.Game("tau00"), replier, btft.Reactive(1, 0, 1, 0), seed=seed)
print("against TFT it earns", match.measured_payoffs[0])

# %% [markdown]
# With as many hypotheses as BTFT has, this herder is **the learner**. It is
# <a href="../_modules/btft_book/thought.html#learner">defined once</a>, for all chapters.
#
# ## The best possible learner
#
# The learner acts as if its guess were certain, and never makes a move just to find something
# out. What would a perfect one do?
#
# A pure habit has four entries, each 0 or 1 at even odds. One answer reveals an entry for good,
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
# The best reply to this herder is the best possible learner, usually called the *Bayes-optimal*
# policy: nobody who sees only the play can earn more. It explores without being told to, since a
# move that reveals an entry is credited with all that the knowledge will earn. We make it open with
# a coin like everyone else, and let it meet the 16 real strangers.


# %%
def best_learner(game):
    best = btft.best_reply(game, unknown).strategy

    def after_a_coin(memory, rich):
        return 0.5 if memory == best.start else best.act(memory, rich)

    return btft.Automaton(best.start, after_a_coin, best.update, "best learner")


game = btft.Game(rules[0], (r1, r2), discount, start)
perfect, strangers = best_learner(game), btft.reactive_grid(2)
payoffs = [btft.play(game, perfect, stranger).payoffs[0] for stranger in strangers]
print(f"its score: {sum(payoffs) / 16:.6f}")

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
            after = 4 * s + np.array([[0, 1], [2, 3]])  # [mine, the stranger's]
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
# The *one-round* habit answers the state and both actions of the last round, and the *two-round*
# habit those of the last two. <a href="../_modules/btft_book/tuning.html#tuned">A search</a> tunes
# these two for the highest score in this very game. It may miss the best, so a learner's true lead
# may be smaller. At the top of @fig-ladder is a herder who is *told* the stranger's strategy.

# %%
from btft_book import thought, tuning

learner = thought.learner(belief_grid)
print(
    "the learner's score:", tuning.earnings(game, learner, strangers, trials, seed)
)

# %% [markdown] tags=["detail"]
# **The search.** It starts from ALLC and from 15 random pure habits, and flips one entry at a time
# for as long as that helps. The best three then go on with eight chances from 0 to 1. A two-round
# habit has entries of its own for round 2. If a rule of your own treats the two players
# differently, the habits are tuned for both seats and scored, like everyone, in the first. In the
# literature these are *memory-one* and *memory-two* strategies.


# %% tags=["hide-input"]
def score(game, player, strangers=strangers, effort=2):
    games = trials and min(effort * trials, max(trials, 2**20))
    return tuning.earnings(game, player, strangers, games, seed)


def told(game):
    scores = []
    for stranger in strangers:
        best = btft.best_reply(game, stranger).strategy.probabilities
        scores.append(score(game, btft.MemoryOne(best), [stranger]))
    return sum(scores) / len(scores)


def best_reactive(game):
    reactive = btft.reactive_grid(6)
    totals = solve_across(game, reactive, strangers).first_payoff.sum(axis=1)
    return reactive[totals.argmax()]


def best_habit(game, memory):
    return tuning.tuned(game, memory, strangers, levels=tuning.STEPS, seed=seed)


games = {rule: page.game(rule, error=0) for rule in rules}
habits = {rule: best_habit(game, 1) for rule, game in games.items()}
ladders = {
    rule: {
        "told": told(game),
        "best possible": score(game, best_learner(game)),
        "two-round habit": score(game, best_habit(game, 2)),
        "the learner": score(game, learner),
        "one-round habit": score(game, habits[rule]),
        "reactive habit": score(game, best_reactive(game)),
        "BTFT": score(game, page.player(grid=learner.grid)),
    }
    for rule, game in games.items()
}
colours = {name: style.colour(name) for name in ladders[rules[0]]}
colours |= {"told": style.INK, "best possible": style.SKY}
page.figure(
    "ladder",
    bars_figure(ladders, dict.fromkeys(ladders, "mean payoff"), colours),
    """What each herder earns against an unknown pure stranger, without mistakes. Habits are grey.
    Only BTFT and the learner are simulated.""",
    alt="For each rule, seven bars from the herder who is told down to BTFT.",
    point="Without mistakes, two rounds of memory earn nearly all that learning can.",
)
page.data(
    "ladder",
    [
        {"player": name} | {style.label(r): ladders[r][name] for r in rules}
        for name in colours
    ],
)


def ahead(player, over):
    """By what fraction, under each rule."""
    return {r: (x[player] - x[over]) / abs(x[over]) for r, x in ladders.items()}


# %% language="remark"
# **Of these seven herders, BTFT earns least on every pasture.**
# check: all(ahead(name, "BTFT")[rule].sign() > 0
#   for name in colours if name != "BTFT" for rule in rules)
# found: The least is earned by {{ {r: min(x, key=x.get) for r, x in ladders.items()} }}.
# Knowledge pays: the best possible learner earns
# {{ span(ahead("best possible", "one-round habit").values(), ".0%") }} more than the one-round
# habit.
# check: all(ahead("best possible", "one-round habit")[rule] > 0.02 for rule in rules)
# check: all(abs(ladders[rule]["best possible"] - by_recursion(games[rule])) < 1e-7
#   for rule in rules)
# found: We asked for over 2%.
# **But without mistakes, the two-round habit collects most of that gain.**
# check: all(2 * x["two-round habit"] > x["best possible"] + x["one-round habit"]
#   for x in ladders.values())
# found: The best possible learner is ahead of it by
#   {{ ahead("best possible", "two-round habit"):.0% }}.
# That habit even beats our learner.
# check: all(ahead("the learner", "two-round habit")[rule].sign() < 0 for rule in rules)
# found: The learner is ahead of it by {{ ahead("the learner", "two-round habit"):±.1% }}.
# We suspect that two rounds already show a question and its answer: what you did, and what the
# stranger did next.

# %% tags=["detail"] language="say"
# **What does BTFT lack?** A learner has two parts, a guess and a response. We change one at a time.
# The best reply is best only if the guess is right, so we also try a *trusting* response, which
# stakes less on it: always cooperate if the guess has $p^1 > 0.7$, and otherwise play the one-round
# habit. We chose that threshold at the paper's parameters, on other random numbers than those used
# here. @tab-arms compares each player with the one-round habit.


# %% tags=["hide-input", "detail"]
def trusting(habit):
    otherwise = btft.MemoryOne(habit.table.cooperates[1:].T.ravel())
    return lambda game, guess: btft.classic.ALLC if guess.p1 > 0.7 else otherwise


def gains_of(response, **guessing):
    """Over the one-round habit, under each rule."""
    found = {}
    for rule, game in games.items():
        answers = {"copy": "copy", "reply": "best", "trust": trusting(habits[rule])}
        player = page.player(
            grid=learner.grid, response=answers[response], **guessing
        )
        effort = 16 if response == "trust" else 2  # its lead is small
        found[rule] = score(game, player, effort=effort) - score(game, habits[rule])
    return found


guesses = {
    "BTFT's": {},
    "BTFT's, no round 1": {"reads_opening": False},
    "observed": {"likelihood": "observed"},
}
arms = {
    guess: {answer: gains_of(answer, **options) for answer in ("copy", "reply")}
    for guess, options in guesses.items()
}
arms["BTFT's"]["trust"] = gains_of("trust")
own, observed = arms["BTFT's"], arms["observed"]
page.table(
    "arms",
    [
        {"guess": guess, "response": response}
        | {style.label(rule): found[rule] for rule in rules}
        for guess, responses in arms.items()
        for response, found in responses.items()
    ],
    """Each player's gain over the one-round habit. The first row is BTFT, and the last is the
    learner. "No round 1" does not read the opening as evidence, and nor does "observed".""",
)

# %% tags=["detail"] language="remark"
# None of these three guesses beats the one-round habit if it is copied.
# check: all(arms[guess]["copy"][rule].sign() < 0 for guess in arms for rule in rules)
# found: The most that one gains is {{ max(max(x["copy"].values()) for x in arms.values()):±.3f }}.
# With the trusting response, BTFT's own guess does.
# check: all(own["trust"][rule].sign() > 0 for rule in rules)
# found: It gains {{ own["trust"]:±.3f }}.
# The best reply loses to that habit with BTFT's guess, and wins with the observed one.
# check: all(own["reply"][rule].sign() < 0 for rule in rules)
# check: all(observed["reply"][rule].sign() > 0 for rule in rules)
# found: It gains {{ own["reply"]:±.2f }} with BTFT's guess, and {{ observed["reply"]:±.2f }} with
#   the observed one.
# We suspect that copying wastes a guess, and that a good guess matters most to a herder who stakes
# everything on it.

# %% language="say"
# ## When an answer may be a mistake
#
# So far one answer has settled each question. Now let {{ error or 0.05:.0% }} of all moves come out
# as their opposite. A single D may then mean a defector, or a friend's mistake. To tell them
# apart you have to count. The learner's belief is such a count, and a two-round habit has no room
# for one.
#
# We tune the habit afresh for each game, and ask by what fraction the learner earns more.
# @fig-leads does so for short games and long ones.

# %%
mistakes = error or 0.05  # unless you have set another chance
long_and_noisy = btft.Game(rules[0], (r1, r2), 0.99, start, mistakes)

chances = tuning.STEPS  # those that an entry of the habit may have
habit = tuning.tuned(
    long_and_noisy, memory=2, rivals=strangers, levels=chances, seed=seed
)
for name, herder in ("two-round habit", habit), ("the learner", learner):
    print(name, tuning.earnings(long_and_noisy, herder, strangers, trials, seed))


# %% tags=["hide-input"]
def lead(rule, error, rounds, memory=2, player=learner):
    game = page.game(rule, error=error, discount=1 - 1 / rounds)
    return tuning.lead(game, player, memory, trials, seed)


lengths = 3, 10, 30, 100
leads = {
    rule: {e: {n: lead(rule, e, n) for n in lengths} for e in (mistakes, 0)}
    for rule in rules
}
figure, axes = style.panels(len(rules), height=2.7, sharey=True)
for ax, rule in zip(axes[:, 0], rules, strict=True):
    draw_leads(ax, leads[rule])
    ax.set_title(style.title(rule))
axes[0, 0].set_ylabel("the learner's lead")
style.legend_below(figure)
page.figure(
    "leads",
    figure,
    """How much more the learner earns from a stranger than the best two-round habit that we found.
    The number of rounds is the mean, 1/(1 − δ). Bars are one standard error.""",
    alt="For each rule, two lines of the lead against a game's length: with mistakes and without.",
    point="With mistakes, counting pays more the longer the game.",
)
page.data(
    "leads",
    [
        {"rule": style.label(rule), "ε": e, "rounds": n, "lead": leads[rule][e][n]}
        for rule in rules
        for e in (mistakes, 0)
        for n in lengths
    ],
)
noisy = {rule: leads[rule][mistakes] for rule in rules}
exact = {rule: leads[rule][0] for rule in rules}
rare = {rule: lead(rule, 0.01, 10) for rule in rules}
over_three = {rule: lead(rule, mistakes, 100, memory=3) for rule in rules}

# %% language="remark"
# **With {{ mistakes:.0% }} mistakes, the learner is ahead in games of ten rounds or more, and its
# lead grows with their length.**
# check: all(noisy[rule][10].sign() > 0 for rule in rules)
# check: all(noisy[rule][10] < noisy[rule][30] < noisy[rule][100] for rule in rules)
# found: At 10, 30 and 100 rounds it is
#   {{ {r: [noisy[r][n] for n in (10, 30, 100)] for r in rules}:±.1% }}.
# In a hundred rounds it earns {{ span((noisy[r][100] for r in rules), ".0%") }} more.
# check: all(noisy[rule][100].sign() > 0 for rule in rules)
# found: Its lead is {{ {r: noisy[r][100] for r in rules}:±.1% }}.
# Length alone does little: with this prize and no mistakes, it gains
# {{ max(exact[r][100] for r in rules):.0% }} at most.
# check: all(exact[rule][100] < noisy[rule][100] / 3 for rule in rules)
# found: It gains {{ {r: exact[r][100] for r in rules}:.1% }} without mistakes, and
#   {{ {r: noisy[r][100] for r in rules}:.1% }} with them.
# Nor are rare mistakes enough: with one in a hundred, the learner has no lead in ten rounds.
# check: all(rare[rule].sign() <= 0 for rule in rules)
# found: Its lead is {{ rare:±.1% }}.
# In three rounds there is no time to count, and the habit wins either way.
# check: all(max(noisy[rule][3], exact[rule][3]).sign() < 0 for rule in rules)
# found: The learner's lead is {{ {r: noisy[r][3] for r in rules}:±.1% }} with mistakes, and
#   {{ {r: exact[r][3] for r in rules}:±.1% }} without.
#
# What wins is room to count, and it need not be Bayes' theorem. Against a habit that remembers
# three rounds, the learner's lead in long games with mistakes is only
# {{ span(over_three.values(), ".0%") }}.
# check: all(over_three[rule] < noisy[rule][100] - 0.01 for rule in rules)
# found: Against two rounds it is {{ {r: noisy[r][100] for r in rules}:.0% }}.

# %% [markdown]
# A village is mostly neighbours who are alike, and thinking is seldom free. **Can a thinker hold a
# village, and pay for its thinking?** That is [the next chapter](thinking.ipynb).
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
# **Exercise 2.** Put the learner in BTFT's place in [the paper's
# village](inf_evolution.ipynb), on the hardy pasture $\tau_{11}$. Does it bring more cooperation?

# %% [markdown] tags=["solution"]
# *Solution.*
#
# The ladder cannot tell us. It never asks what a herder earns among its own kind.


# %% tags=["solution"]
def village(candidate):
    return btft.evolve(
        btft.Game("tau11", (r1, r2), discount, start, error),
        [*btft.selfish_pool(), candidate],
        population=population,
        selection=selection,
        generations=generations,
        window=round(1 / (1 - discount)),
        trials=trials,
        self_trials="paper",
        seed=seed,
    )


run = village(learner)
print(f"γ at the horizon: {run.final_cooperation:.2f}")
print(f"γ in the long run: {run.stationary_cooperation:.2f}")


# %% tags=["hide-input", "answer"]
with_btft = village(page.player()).final_cooperation

# %% tags=["answer"] language="remark"
# The learner brings less: {{ run.final_cooperation:.2f }} after {{ generations:, }} generations,
# against BTFT's {{ with_btft:.2f }}.
# check: (with_btft - run.final_cooperation).sign() > 0
# Earning more from strangers is not the same as winning a village.
