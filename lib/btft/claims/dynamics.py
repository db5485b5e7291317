"""Claims about evolution in a finite population, Figs. 5 and 7."""

import itertools

import btft
from btft.claims.evidence import BTFT, EVENLY, OFTEN, RULES, Evidence
from btft.claims.verdicts import Claims, Finding, cells, listed
from btft.sampling import Measured
from btft.stability import RESISTED

CLAIMS = Claims()
RIVAL = btft.Reactive(0, 1, 1, 0)
_HERE = "inf_evolution"
_OUTER = ("tau00", "tau11")


def _gains(evidence: Evidence, figure: str, weight: int) -> list[Measured]:
    """What BTFT adds to `figure` under each rule."""
    pairs = ((evidence.run(rule, weight), evidence.run(rule, 0)) for rule in RULES)
    return [getattr(run, figure) - getattr(without, figure) for run, without in pairs]


@CLAIMS.add("Fig. 5 g, i, j, l", "it takes over", _HERE)
def takes_over(evidence: Evidence) -> Finding:
    """BTFT takes over under τ₀₀ and τ₁₁, at either mutation rate. We ask for a frequency of 0.9."""
    runs = itertools.product(_OUTER, (OFTEN, EVENLY))
    shares = [evidence.run(*run).final_frequency(BTFT) for run in runs]
    return Finding(listed(shares), [share.value > 0.9 for share in shares])


@CLAIMS.add("Sec. IV B", "all 8", "ess_phase_diagrams")
def stable_in_the_pool(evidence: Evidence) -> Finding:
    """Under τ₀₀ and τ₁₁, BTFT resists every reactive strategy of the pool."""
    return cells(*((evidence.pure(rule).query("p1 == 0"), RESISTED) for rule in _OUTER))


def _rises(evidence: Evidence, figure: str) -> Finding:
    often, evenly = (_gains(evidence, figure, weight) for weight in (OFTEN, EVENLY))
    ours = f"by {listed(often)} at rate ½; by {listed(evenly)} at 1/9"
    return Finding(ours, [gain.sign() > 0 for gain in often + evenly])


@CLAIMS.add("Fig. 5 a–c", "it rises", _HERE)
def raises_cooperation(evidence: Evidence) -> Finding:
    """BTFT raises cooperation under every rule."""
    return _rises(evidence, "final_cooperation")


@CLAIMS.add("Fig. 5 d–f", "it rises", _HERE)
def raises_rich_state(evidence: Evidence) -> Finding:
    """BTFT raises the time spent in the rich state."""
    return _rises(evidence, "final_rich")


@CLAIMS.add("Sec. IV B", "τ₁₁", _HERE)
def largest_gain(evidence: Evidence) -> Finding:
    """The rise in cooperation is largest under τ₁₁."""
    gains = [_gains(evidence, "final_cooperation", weight) for weight in (OFTEN, EVENLY)]
    leads = [c - max(a, b, key=lambda gain: gain.value) for a, b, c in gains]
    return Finding(f"ahead by {listed(leads)}", [lead.sign() > 0 for lead in leads])


@CLAIMS.add("Sec. V", "τ₁₁", _HERE)
def highest_levels(evidence: Evidence) -> Finding:
    """Cooperation and time in the rich state both end up highest under τ₁₁."""
    runs = [evidence.run(rule, OFTEN) for rule in RULES]
    gamma, alpha = [run.final_cooperation for run in runs], [run.final_rich for run in runs]
    checks = [(levels[2] - other).sign() > 0 for levels in (gamma, alpha) for other in levels[:2]]
    return Finding(f"γ = {listed(gamma)}; α = {listed(alpha)}", checks)


@CLAIMS.add("Sec. IV B", "only under τ₁₀", _HERE)
def mutation_rate_matters(evidence: Evidence) -> Finding:
    """BTFT's mutation rate matters to cooperation under τ₁₀ alone. We count a change of 0.02."""
    runs = [(evidence.run(rule, OFTEN), evidence.run(rule, EVENLY)) for rule in RULES]
    changes = [often.final_cooperation - evenly.final_cooperation for often, evenly in runs]
    checks = [change.sign(0.02) == sign for change, sign in zip(changes, (0, 1, 0), strict=True)]
    return Finding(f"changes of {listed(changes)}", checks)


@CLAIMS.add("Fig. 5 h, k", "it does", _HERE)
def rival_persists(evidence: Evidence) -> Finding:
    """Under τ₁₀, (0,1;1,0) persists beside BTFT, and outnumbers it at mutation rate 1/9."""
    often, evenly = (evidence.run("tau10", w).final_frequency(RIVAL) for w in (OFTEN, EVENLY))
    ours = f"its frequency is {often} at rate ½ and {evenly} at 1/9"
    return Finding(ours, [often.value > 0.01, evenly.value > 0.5])


@CLAIMS.add("Sec. IV B", "asymptotic", _HERE)
def levels_are_asymptotic(evidence: Evidence) -> Finding:
    """The levels after 10⁴ generations are the long-run ones. We allow 0.05 in BTFT's frequency.

    Under τ₁₀ the population settles early on either BTFT or (0,1;1,0), and each is very hard to
    leave. The curves look flat, but they are on a plateau: (0,1;1,0) is left in the end and BTFT
    practically never, so the stationary distribution is all BTFT at both mutation rates. In the
    very long run the paper's conclusion is stronger than its figure.
    """
    runs = [evidence.run(rule, EVENLY) for rule in RULES]
    gaps = [run.measure(lambda r: r.stationary[-1] - r.frequencies[-1, -1]) for run in runs]
    return Finding(f"still to gain: {listed(gaps)}", [abs(gap.value) < 0.05 for gap in gaps])


@CLAIMS.add("Sec. V", "not dominant", _HERE)
def loses_among_all_pure(evidence: Evidence) -> Finding:
    """Among all 16 pure strategies, BTFT does not dominate."""
    pool = [*btft.reactive_grid(2), BTFT]
    shares = [evidence.evolve(btft.Game(rule), pool).final_frequency(BTFT) for rule in RULES]
    return Finding(f"frequency {listed(shares)}", [share.value < 0.5 for share in shares])


@CLAIMS.add("App. G, Fig. 7", "only ALLD", _HERE)
def fixed_state(evidence: Evidence) -> Finding:
    """In a state that stays rich, only ALLD survives and cooperation is nearly zero. We ask for
    a frequency of 0.9 and γ below 0.1."""
    run = evidence.evolve(btft.Game("fixed", start=1), [*btft.selfish_pool(), BTFT])
    defectors = run.measure(lambda r: r.frequencies[-1, :4].sum())  # p1 = q1 = 0
    gamma = run.final_cooperation
    return Finding(f"ALLD {defectors}; γ = {gamma}", [defectors.value > 0.9, gamma.value < 0.1])
