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
frame = "shared"  # own or shared; the appendix on our readings explains it
trials = 2048  # games for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals first; None does not
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of strangers who arrive, one after another

# %% tags=["remove-input"]
from btft.plot import style
from btft_book.page import Page

page = Page("conclusions", globals(), trials=2048)

# %% language="say"
# We began with a herder who learns, and a village that grows kinder when it arrives. It is tempting
# to join the two with "because". The book has been an attempt to take that word apart.
#
# A finding from one game may fail one step away from it. So @fig-worlds asks our four questions
# again, in six worlds.

# %% tags=["hide-input"]
import btft
from btft_book import thought, tuning


def quiet(game, *candidates):
    """Cooperation in the paper's village, at its horizon."""
    pool, window = (
        [*btft.selfish_pool(), *candidates],
        round(1 / (1 - game.discount)),
    )
    return page.evolve(
        game, pool, window=window, self_trials=trials and 8 * trials
    ).final_cooperation


def margins(game):
    """How far each finding is from failing."""
    pure, with_btft = btft.reactive_grid(2), quiet(game, page.player())
    busy = thought.Village(game, pure, 0.1, population, selection, trials, seed)
    hopeful = thought.learner(belief_grid, thought.HOPE)
    return [
        with_btft - quiet(game) - 0.02,
        quiet(game, btft.generous_tft()) - with_btft - 0.02,
        thought.share(busy.joined_by(hopeful)) - 0.5,
        tuning.lead(game, thought.learner(belief_grid), 2, trials, seed),
    ]


HOME = "the paper's game" if page.same_model else "this run's game"
BOTH = "long, with mistakes"
worlds = {
    HOME: {},
    "mistakes": {"error": 0.05},
    "long games": {"discount": 0.99},
    BOTH: {"error": 0.05, "discount": 0.99},
    "a small prize": {"benefits": (3, 1.5)},
    "short games": {"discount": 0.7},
}
questions = [
    "Does BTFT\nadd\ncooperation?",
    "Does a\nhabit add\nmore?",
    "Does the\nlearner hold\na village?",
    "Does it\nout-earn a\ntwo-round\nhabit?",
]
found = {
    (world, rule): margins(page.game(rule, **changes))
    for world, changes in worlds.items()
    for rule in rules
}
signs = {
    question: {w: {r: found[w, r][k].sign() for r in rules} for w in worlds}
    for k, question in enumerate(questions)
}
MARKS = {1: ("✔", style.BLUE), 0: ("?", style.GREY), -1: ("✘", style.RED)}
figure, axes = style.panels(len(signs), columns=len(signs), height=3.6, sharey=True)
for ax, (question, by_world) in zip(axes[:, 0], signs.items(), strict=True):
    for y, by_rule in enumerate(by_world.values()):
        for x, sign in enumerate(by_rule.values()):
            mark, colour = MARKS[sign]
            ax.text(x, y, mark, color=colour, size=16, ha="center", va="center")
    ax.set_xticks(range(len(rules)), map(style.title, rules), rotation=90)
    ax.set_yticks(range(len(by_world)), [w.replace(", ", ",\n") for w in by_world])
    ax.set(xlim=(-0.6, len(rules) - 0.4), ylim=(len(by_world) - 0.5, -0.5))
    ax.set_title(question, size=10)
    ax.tick_params(length=0)
figure.supxlabel("✔ holds     ? open     ✘ fails")
page.figure(
    "worlds",
    figure,
    """Where each finding holds. Mistakes are 5% of moves. Long games last 100 rounds, and short
    ones 3. A small prize is benefits of 3 and 1.5. To add is to add over 0.02. Here, to hold a
    village is to have over half of it, at μ = 0.1 and with hope. The last question is about
    earnings from strangers, without hope. An answer within three standard errors is open.""",
    alt="Four grids of ticks and crosses, with a row for each world and a column for each rule.",
    point="No finding holds everywhere.",
)
page.data(
    "worlds",
    [
        {
            "world": world,
            "rule": style.label(rule),
            "question": " ".join(question.split()),
            "margin": margin,
        }
        for (world, rule), four in found.items()
        for question, margin in zip(questions, four, strict=True)
    ],
)
btft_adds, habit_adds_more, learner_holds, learner_leads = signs.values()


def holds(finding, *worlds):
    return all(finding[world][rule] == 1 for world in worlds for rule in rules)


def where(finding):
    return [world for world in worlds if holds(finding, world)]


# %% language="remark"
# **With a large prize and ten rounds or more, BTFT brings cooperation, if mistakes are rare or the
# game is long.**
# check: holds(btft_adds, HOME, "long games", BOTH)
# found: It does so on every pasture in: {{ where(btft_adds) }}.
# So the paper's result [holds](scorecard.ipynb). But BTFT does it
# [without knowing whom it faces](bayesian_engine.ipynb).
# In these six worlds, wherever BTFT helps, a forgiving habit helps more.
# check: all(habit_adds_more[world][rule] == 1
#   for world in worlds for rule in rules if btft_adds[world][rule] == 1)
# found: The habit adds more on every pasture in: {{ where(habit_adds_more) }}.
# In the paper's game even [a blind habit](inf_evolution.ipynb) can, if it takes cooperation to
# restore the grass. There, we suspect, the pasture does the reciprocating.
#
# **Where a stranger comes in one step of ten, a hopeful learner holds the village, though not
# always in short games.**
# check: holds(learner_holds, HOME, "long games", BOTH, "a small prize")
# check: not holds(learner_holds, "short games")
# found: It does so on every pasture in: {{ where(learner_holds) }}.
# On the hardy pasture, one mistake in twenty defeats it too, unless games are long.
# check: learner_holds["mistakes"]["tau11"] == -1 and learner_holds[BOTH]["tau11"] == 1
# found: Its share is {{ found["mistakes", "tau11"][2] + 0.5:±.0% }} with mistakes, and
#   {{ found[BOTH, "tau11"][2] + 0.5:±.0% }} in long games with them.
# In the paper's game, [what it can pay](thinking.ipynb) is about how often the strangers come,
# times what it gains on one. But a well-made habit can hold that village too.
#
# So what is thinking for? **When one answer settles a question, a habit is enough, or nearly. When
# an answer may well be a mistake you have to count, and counting pays more the longer the game.**
# check: all(found[world, rule][3] < 0.03 for rule in rules
#   for world in (HOME, "long games", "a small prize", "short games"))
# check: holds(learner_leads, "mistakes", BOTH)
# check: all(found[BOTH, rule][3] > found["mistakes", rule][3] for rule in rules)
# found: The learner's lead is {{ {r: found[HOME, r][3] for r in rules}:.0% }} in {{ HOME }},
#   {{ {r: found["mistakes", r][3] for r in rules}:.0% }} with mistakes, and
#   {{ {r: found[BOTH, r][3] for r in rules}:.0% }} in long games with them.
# Bayes' theorem is one way to count. [A longer memory](knowledge.ipynb) is another, and does almost
# as well.

# %% [markdown]
# Others have come this way. Han et al. (2012) found that recognising intentions prevails over the
# classic habits, despite mistakes and a small cost. Kleiman-Weiner et al. (2025), whom the paper
# cites, found a Bayesian reciprocator that outcompetes them over a wider range of noise. Our habits
# differ in being tuned to each game. That it takes variety to make learning
# worthwhile is the theme of McNamara and Leimar (2010).

# %% [markdown]
# ## Three things to take along
#
# - **Give the place to a control.** A strategy that beats an empty place has shown that *something*
#   helps. To credit learning, put a fixed strategy where the learner was.
# - **Name the horizon.** Under strong selection a flat curve can be a plateau.
# - **Take one step away.** Add mistakes, shorten the game, or
#   [round the payoffs](conventions.ipynb), and see whether the moral survives.
#
# ## What we may have missed
#
# We worked from the paper's text, and may have misread it. Its authors have
# [published their code](https://github.com/ArunavaHub/BayesianStochasticGame), which we could not
# reach. Our rivals come from finite pools, and our searches can miss a better habit or a better
# learner. Everyone meets everyone, where real villages have neighbourhoods and reputations. Nothing
# here was tested on people, or on sheep. [Run it yourself](run_it_yourself.ipynb) has the parts.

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
