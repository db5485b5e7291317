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
# # Evolution from a population of defectors

# %% tags=["parameters", "hide-input"]
rules = "tau00, tau10, tau11"  # one transition rule or several: names, or 6 or 8 probabilities
r1 = 10  # benefit of cooperation in the rich state; the cost is 1
r2 = 2  # benefit of cooperation in the poor state
discount = 0.9  # the chance of another round, above 0 and below 1
start = 0.5  # the chance that round 1 is rich
error = 0  # the chance that an action comes out as its opposite
belief_grid = 6  # values on each axis of BTFT's belief
frame = "shared"  # how two Bayesian players read sigma: own or shared
trials = None  # games simulated for each pairing; None gives the paper's precision
seed = 0  # seed of the random numbers
decimals = None  # round payoffs to this many decimals before using them; None does not
population = 100  # the number of players, N
selection = 10  # the strength of selection, beta
generations = 10_000  # the number of mutants that arise, one after another

# %% tags=["hide-input"]
import btft
import numpy as np
from btft.book.page import Page
from btft.plots import style
from btft.plots.diagrams import invasion_figure
from btft.plots.populations import (
    draw_courses,
    draw_frequencies,
    evolution_figure,
    frequency_figure,
)

page = Page("inf_evolution", globals())

# %% [markdown]
# [Stability](ess_phase_diagrams.ipynb) says whether BTFT can stay. It does not say whether BTFT can
# arrive. Start a finite population in which everybody defects, and let new strategies turn up now
# and then. **Does BTFT take over, and is there more cooperation if it does?**
#
# ## The idea
#
# Mutants are so rare that each one has died out or taken over before the next appears. The
# population is then nearly always uniform, and evolution is a walk from one *resident* strategy to
# another. The paper calls this the Imhof–Nowak–Fudenberg process {cite:p}`fudenberg2006`, and sets
# it out in its Appendix D. We need two things: the chance that one mutant takes over, and the walk
# that these chances drive.
#
# ## One mutant's fate
#
# Of $N$ players, let $k$ be mutants (m) and the rest residents (r). Write $\pi_{mr}$ for a mutant's
# payoff against a resident, and so on. Nobody plays against themselves, so the two types earn on
# average
#
# $$
# \begin{aligned}
# \pi_m(k) &= \frac{(k-1)\,\pi_{mm} + (N-k)\,\pi_{mr}}{N-1}, \\
# \pi_r(k) &= \frac{k\,\pi_{rm} + (N-k-1)\,\pi_{rr}}{N-1}.
# \end{aligned}
# $$
#
# Strategies spread by imitation. A random player looks at another, and copies it with probability
# $1/(1 + e^{-\beta d})$, where $d$ is how much more the other earns. The *selection strength*
# $\beta$ runs from blind copying at 0 to strict copying of the better. A resident meets a mutant as
# often as a mutant meets a resident, so the chances $T_k^\pm$ that $k$ goes up or down by one have
# the ratio
#
# $$
# \frac{T_k^-}{T_k^+} = e^{-\beta\,[\pi_m(k) - \pi_r(k)]}.
# $$
#
# Let $\phi_k$ be the chance that $k$ mutants end up as the whole population, so $\phi_0 = 0$ and
# $\phi_N = 1$. One step leaves its expectation unchanged, which gives
# $T_k^+(\phi_{k+1} - \phi_k) = T_k^-(\phi_k - \phi_{k-1})$. Each difference is thus the one before
# it times the ratio above. The first difference is $\phi_1$, and all of them add up to 1. Solving
# for $\phi_1$ gives the *fixation probability*
#
# $$
# \rho = \left[1 + \sum_{i=1}^{N-1} \prod_{k=1}^{i}
# e^{-\beta\,[\pi_m(k) - \pi_r(k)]}\right]^{-1}.
# $$ (eq-fixation)
#
# A neutral mutant has $\rho = 1/N$. Under strong selection the terms of Eq. {eq}`eq-fixation`
# overflow any floating-point number, so we work with logarithms.


# %%
def log_fixation(rr, rm, mr, mm, N, beta):
    k = np.arange(1, N)
    mutant = ((k - 1) * mm + (N - k) * mr) / (N - 1)
    resident = (k * rm + (N - k - 1) * rr) / (N - 1)
    return -np.logaddexp.reduce(-beta * np.cumsum(mutant - resident), initial=0)


# %% [markdown]
# ## The walk between residents
#
# In each *generation* one mutant appears, with strategy $j$ with probability $\mu_j$. A resident
# $i$ is replaced by $j$ with probability $R_{ij} = \mu_j\, \rho_{ij}$, and otherwise stays. If
# $\mathbf x(t)$ holds the chance, or *frequency*, of each strategy being the resident after $t$
# generations, then
#
# $$
# \mathbf x(t) = \mathbf x(0)\, R^t .
# $$ (eq-walk)
#
# The population's cooperation is the average of each strategy's $\gamma$ against itself, weighted
# by $\mathbf x(t)$, and the same goes for the rich state's share $\alpha$. Like the paper, we take
# BTFT's two rates over the first $1/(1-\delta)$ rounds, and discount those of the reactive
# strategies.
#
# The paper's *pool* is BTFT and the eight pure strategies with $p^1 = 0$. That leaves out everyone
# who returns cooperation in the rich state, on purpose: the question is whether BTFT can do the job
# in their absence. It tries two mutation schemes. In one, BTFT is half of all mutants. In the
# other, all nine strategies are equally likely.
#
# ## A worked example
#
# On this page $N$ is {glue:text}`population` and $\beta$ is {glue:text}`selection`. Under
# {glue:text}`rule`, how likely is one BTFT player to take over from ALLD, and the reverse?

# %%
player = page.player()
pool = [*btft.selfish_pool(), player]  # ALLD is first, and the population starts there
run = page.evolve(page.games[0], pool, window=page.window, decimals=None)

(dd, db), (bd, bb) = run.payoffs[np.ix_([0, -1], [0, -1])]  # d is ALLD, b is BTFT
forward = log_fixation(dd, db, bd, bb, page.population, page.selection)
backward = log_fixation(bb, bd, db, dd, page.population, page.selection)
assert np.allclose([forward, backward], run.log_fixation[[0, -1], [-1, 0]])


# %% tags=["hide-input"]
def decades(i, j):
    return f"{run.measure(lambda r: r.log_fixation[i, j] / np.log(10)):.2f}"


page.glue(population=page.population, selection=f"{page.selection:g}", frame=page.frame)
page.glue(rule=style.label(page.rules[0]), generations=f"{page.generations:,}")
page.glue(forward=decades(0, -1), backward=decades(-1, 0))
page.glue(neutral=f"{btft.Measured(-np.log10(page.population)):.2f}")

# %% [markdown]
# The result, as $\log_{10}\rho$, is
# {glue:text}`forward` for BTFT among ALLD and
# {glue:text}`backward` for ALLD among BTFT. A neutral mutant has {glue:text}`neutral`.

# %% tags=["remove-input"]
page.remark(
    """ALLD resists BTFT, so BTFT fixes less often than a neutral mutant would. But luck can still
    carry it past its tipping point, whereas the way back is closed for all practical purposes.""",
    dd > bd,
    backward < 10 * forward < -10 * np.log(page.population),
)

# %% [markdown]
# ## Cooperation over time
#
# We now run Eq. {eq}`eq-walk` for {glue:text}`generations` generations: with each mutation scheme,
# and without BTFT. The result is {numref}`fig-evolution`, with its end points in
# {numref}`tab-levels`.


# %%
def three_runs(game, player, **options):
    pool, options = [*btft.selfish_pool(), player], {"window": page.window} | options
    return {
        "mutation rate 1/2": page.evolve(game, pool, mutation=[1] * 8 + [8], **options),
        "mutation rate 1/9": page.evolve(game, pool, **options),
        "without BTFT": page.evolve(game, pool[:-1], **options),
    }


runs = {style.label(g.rule): three_runs(g, player) for g in page.games}

# %% tags=["hide-input"]
page.figure(
    "evolution",
    evolution_figure(runs),
    """The paper's Fig. 5. The top two rows follow cooperation and the rich state from a population
    of ALLD. The bottom two give each strategy's final frequency, when BTFT is a half and a ninth of
    the mutants. Bands and bars carry one standard error from the simulated payoffs, and are often
    too thin to see.""",
    alt="For each rule, two panels of curves over generations and two bar charts of strategies.",
)
other = page.player(frame="own" if page.frame == "shared" else "shared")
levels = []
for g, (name, variants) in zip(page.games, runs.items(), strict=True):
    for (scheme, r), twin in zip(variants.items(), three_runs(g, other).values(), strict=True):
        share = r.final_frequency(player) if player in r.strategies else np.nan
        levels.append(
            {
                "rule": name,
                "run": scheme,
                "BTFT": share,
                "γ": r.final_cooperation,
                "α": r.final_rich,
            }
            | {f"γ, {other.frame} frame": twin.final_cooperation}
        )
page.table(
    "levels",
    levels,
    f"""BTFT's frequency and the population's γ and α in the last generation, in the {page.frame}
    frame. The last column is for comparison.""",
)
if page.same_model:
    gains = [levels[i + j]["γ"] - levels[i + 2]["γ"] for i in (0, 3, 6) for j in (0, 1)]
    page.remark(
        f"""**The paper's main result holds.** BTFT raises cooperation under all three rules, and
        most under $\\tau_{{11}}$, where it adds {gains[4]}. Under $\\tau_{{00}}$ and $\\tau_{{11}}$
        it takes over entirely, and the mutation scheme only changes how soon. Under $\\tau_{{10}}$
        it shares the outcome with $(0,1;1,0)$, and there the scheme matters.""",
        all(gain.sign() > 0 for gain in gains),
        gains[4].value > max(gain.value for gain in gains[:4]),
        all(levels[i]["BTFT"].value > 0.99 for i in (0, 1, 6, 7)),
        levels[4]["BTFT"].value < 0.5 < levels[3]["BTFT"].value < 0.9,
    )

# %% [markdown]
# ## The routes that evolution takes
#
# {numref}`fig-invasions` draws an arrow from a resident to every mutant that fixes more often than
# a neutral one would. A strategy with no arrow leaving it is a trap: only bad luck can dislodge it.

# %% tags=["hide-input"]
page.figure(
    "invasions",
    invasion_figure({name: variants["mutation rate 1/9"] for name, variants in runs.items()}),
    """Who replaces whom. An arrow points from a resident to a mutant whose estimated fixation
    probability is above 1/N.""",
    alt="For each rule, nine strategies on a circle, joined by arrows.",
)
traps = {}
for name, variants in runs.items():
    r = variants["mutation rate 1/9"]
    stays = (r.log_fixation <= 1e-6 - np.log(r.population)).all(axis=1)
    traps[name] = ["BTFT" if s == player else str(s) for s, t in zip(pool, stays, strict=True) if t]
page.say(
    "The traps are: "
    + "; ".join(f"under {name}, {' and '.join(found) or 'none'}" for name, found in traps.items())
    + "."
)

# %% [markdown]
# ## A plateau is not the long run
#
# A curve that has gone flat need not have arrived. As $t \to \infty$, $\mathbf x(t)$ tends to the
# *stationary distribution*, which solves $\mathbf x = \mathbf x R$ and does not depend on the
# start. The library finds it in logarithms, by an elimination that never subtracts
# {cite:p}`grassmann1985`. {numref}`fig-plateau` runs the process for far longer than the paper
# does, and marks that limit.

# %% tags=["hide-input"]
figure, axes = style.panels(len(page.games), sharey=True)
plateaus = []
for ax, g in zip(axes[:, 0], page.games, strict=True):
    long_runs = three_runs(g, player, generations=10**16)
    rounded = three_runs(g, player, decimals=1)
    for scheme, dashes, marker in ("mutation rate 1/2", "-", "o"), ("mutation rate 1/9", "--", "x"):
        r = long_runs[scheme]
        errors = r.stderr(lambda r: r.frequencies[1:, -1])
        style.band(ax, r.times[1:], r.frequencies[1:, -1], errors, label=scheme, ls=dashes)
        ax.plot(1e18, r.stationary[-1], marker, color=ax.lines[-1].get_color())
        plateaus.append(
            {
                "rule": style.label(g.rule),
                "run": scheme,
                "last generation": runs[style.label(g.rule)][scheme].final_frequency(player),
                "generation 10⁸": r.measure(lambda r: r.frequencies[r.times == 10**8, -1].item()),
                "stationary": r.measure(lambda r: r.stationary[-1]),
                "last, payoffs rounded": rounded[scheme].final_frequency(player),
            }
        )
    ax.axvline(page.generations, color=style.GREY, linewidth=0.8)
    ax.set(title=style.label(g.rule), xscale="log", xlabel="generation", ylim=(-0.03, 1.05))
    ax.set_xticks([1, 1e6, 1e12, 1e18], ["1", "$10^6$", "$10^{12}$", "∞"])
    ax.minorticks_off()
axes[0, 0].set_ylabel("frequency of BTFT")
style.legend_below(figure)
page.figure(
    "plateau",
    figure,
    """BTFT's frequency over a very long time, with one standard error. The marks at ∞ are the
    stationary distribution, and the grey line is where the earlier figure ends.""",
    alt="BTFT's frequency against generations, on a logarithmic axis of sixteen decades.",
)
page.table("plateau", plateaus, "BTFT's frequency, early and late.")

# %% [markdown]
# The errors in {numref}`tab-plateau` come from redrawing the simulated payoffs within their own
# errors and running the whole process again. Its last column rounds the payoffs to one decimal
# first, as the paper does.
# We round a half to the even digit, as Python and numpy do. The paper does not say how it treats
# one, and at its parameters the choice matters: ALLD earns exactly a quarter against itself, and
# rounding that up makes ALLD much harder to leave.

# %% tags=["hide-input"]
if page.same_model:
    often, evenly = plateaus[2:4]
    page.remark(
        f"""Under $\\tau_{{10}}$ the paper's end point is a plateau, which outlasts even this
        figure. The population falls early into one of two traps, and the split between them records
        which it met first. BTFT is by far the deeper trap, so in the true long run it has the whole
        population at either mutation rate. The height of the plateau is also fragile. Rounding
        alone moves it from {evenly["last generation"]} to {evenly["last, payoffs rounded"]} at rate
        1/9, because fixation depends on payoffs through $e^{{\\beta N \\pi}}$, roughly speaking,
        and $\\beta N$ is large.""",
        all(row["stationary"].value > 0.99 for row in (often, evenly)),
        abs((evenly["generation 10⁸"] - evenly["last generation"]).value) < 0.05,
        evenly["last, payoffs rounded"].value > evenly["last generation"].value + 0.2,
    )

# %% [markdown]
# ## When the state cannot change
#
# Is it BTFT that helps, or the changing state? The paper's Appendix G keeps the game in the rich
# state for good. {numref}`fig-fixed` repeats that.

# %% tags=["hide-input"]
fixed = three_runs(page.game("fixed", start=1), player)
figure, axes = style.panels(2, height=2.6)
draw_courses(axes[0, 0], fixed, "cooperation")
draw_frequencies(axes[1, 0], fixed["mutation rate 1/9"])
axes[0, 0].set_ylabel("cooperation γ")
axes[1, 0].set_title("mutation rate 1/9")
style.legend_below(figure)
page.figure(
    "fixed",
    figure,
    """The paper's Fig. 7: evolution when every round is rich. Strategies that differ only in the
    poor state are then the same strategy.""",
    alt="Cooperation over generations, beside a bar chart of final frequencies.",
)
gamma = fixed["mutation rate 1/9"].final_cooperation
page.say(f"Cooperation ends at {gamma}, at mutation rate 1/9.")
page.remark(
    """All of that comes from the random opening: only the four copies of ALLD survive. As the paper
    says, in this pool it takes BTFT and the changing state together.""",
    fixed["mutation rate 1/9"].frequencies[-1, :4].sum() > 0.99,
)

# %% [markdown]
# ## When cooperators may enter
#
# Finally, we put back the eight strategies that the paper left out, TFT and ALLC among them.
# {numref}`fig-all-pure` shows who is left, and {numref}`tab-all-pure` what that means for
# cooperation.

# %% tags=["hide-input"]
everyone = btft.reactive_grid(2)
full = {
    style.label(g.rule): page.evolve(g, [*everyone, player], window=page.window) for g in page.games
}
page.figure(
    "all-pure",
    frequency_figure(full),
    "Final frequencies among all 16 pure strategies and BTFT, with uniform mutation.",
    alt="For each rule, a bar chart of seventeen strategies.",
)
rows = [
    {"rule": name, "BTFT": r.final_frequency(player), "γ with BTFT": r.final_cooperation}
    | {"γ without": page.evolve(g, everyone).final_cooperation}
    for g, (name, r) in zip(page.games, full.items(), strict=True)
]
page.table("all-pure", rows, "The last generation in the pool of all pure strategies.")
page.remark(
    """BTFT vanishes, as the paper's Discussion says it does. Strategies that always return
    cooperation in the rich state take over, with or without it, and they cooperate far more than
    BTFT ever does. BTFT fosters cooperation where nothing better is on offer.""",
    all(row["BTFT"].value < 0.01 and row["γ without"].value > 0.9 for row in rows),
    all(r.frequencies[-1, 8:16].sum() > 0.99 for r in full.values()),
)

# %% [markdown]
# ## Exercises
#
# **Exercise 1.** A mutant earns a constant $d$ more than the residents, whatever $k$ is. Sum the
# series in Eq. {eq}`eq-fixation`.

# %% tags=["hide-cell", "solution"]
# It is geometric, and gives (1 - exp(-beta d)) / (1 - exp(-N beta d)).
N, beta, d = 20, 1, 0.1
print(f"formula: {(1 - np.exp(-beta * d)) / (1 - np.exp(-N * beta * d)):.6f}")
print(f"library: {btft.fixation_probabilities([[0, 0], [d, d]], N, beta)[0, 1]:.6f}")

# %% [markdown]
# **Exercise 2.** With the payoff matrix $\begin{pmatrix} 8 & 0 \\ 1 & 9 \end{pmatrix}$, $N = 100$
# and $\beta = 10$, both fixation probabilities are too small for a float. Which strategy has the
# long run, and how can you tell?

# %% tags=["hide-cell", "solution"]
# For two strategies, the stationary odds are the ratio of the two fixation probabilities.
logs = btft.log_fixation_probabilities([[8, 0], [1, 9]], 100, 10)
print(f"log odds for the second: {logs[0, 1] - logs[1, 0]:.0f}")
print(btft.stationary_distribution([[8, 0], [1, 9]], 100, 10))

# %% [markdown]
# **Exercise 3.** Under $\tau_{10}$, stop $(0,1;1,0)$ from ever arising. What becomes of BTFT?

# %% tags=["hide-cell", "solution"]
weights = [strategy != btft.Reactive(0, 1, 1, 0) for strategy in pool]
print(page.evolve(page.game("tau10"), pool, mutation=weights).final_frequency(player))
