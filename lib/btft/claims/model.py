"""Claims about the Bayesian player itself."""

import numpy as np

import btft
from btft import markov, published
from btft.claims.evidence import BTFT, RULES, WINDOW, Evidence
from btft.claims.verdicts import Claims, Finding, listed
from btft.engine.estimator import PAPER_TRIALS
from btft.readable import Learner
from btft.sampling import Measured

CLAIMS = Claims()
EXAMPLE = btft.Reactive(0.8, 0.2, 0.6, 0.4)
#: The rounds at which the book looks at the mode.
LOOKS = (1, 2, 3, 5, 10, 20, 30, 50, 100, 200, 300, 500, 1000, 2000, 3000, 5000, 10_000)


@CLAIMS.add("App. A", "an identity", "likelihood")
def likelihood_is_marginal(evidence: Evidence) -> Finding:
    """Eq. 3 is the chain's chance of the state and the observed player's action."""
    rng = np.random.default_rng(evidence.seed)
    checks = []
    for game in map(btft.Game, RULES):
        learner, sigma = Learner(game, BTFT), rng.dirichlet(np.ones(8))
        matrix = markov.transition_matrix(game, rng.random(8), EXAMPLE.probabilities)
        cell = tuple(round(5 * entry) for entry in EXAMPLE.entries)
        for (state, action), chance in np.ndenumerate((sigma @ matrix).reshape(2, 2, 2).sum(1)):
            table = np.broadcast_to(learner.likelihood(sigma, state, action), (6,) * 4)
            checks.append(bool(abs(table[cell] - chance) < 1e-12))
    return Finding(f"equal to 12 decimals in {sum(checks)} of {len(checks)} cases", checks)


@CLAIMS.add("Sec. II C", "it converges", "bayesian_engine")
def belief_converges(evidence: Evidence) -> Finding:
    """The belief comes to rest on the opponent's true strategy. We ask that the mode be right in
    most games after 10⁴ rounds against (0.8,0.2;0.6,0.4).

    Under τ₀₀ a rich round always follows mutual cooperation, so q¹ is never used and no length of
    game can reveal it. Under the other two rules the mode does get there in most games, but over
    thousands of rounds, while the payoffs are settled in the first few dozen. None of the paper's
    results relies on convergence.
    """
    shares = []
    for rule in RULES:
        curve = btft.learning_curve(btft.Game(rule), BTFT, EXAMPLE, LOOKS, seed=evidence.seed)
        shares.append(Measured(curve["right"].iloc[-1], curve["right_stderr"].iloc[-1]))
    return Finding(f"right in {listed(shares, '.0%')}", [share.value > 0.5 for share in shares])


@CLAIMS.add("App. C", f"about {published.STANDARD_ERROR}", "bayesian_engine")
def standard_error(evidence: Evidence) -> Finding:
    """10⁵ trials leave a payoff with a standard error of the order of a tenth. We allow a factor
    of 3, on the payoff of BTFT against itself.

    The payoff of Eq. 5 has the factor 1 − δ. Without it, payoffs and their errors are ten times
    as large, and the errors are then of the published order. We infer that the estimate was made
    on that scale. The paper's payoffs are thus more precise than it says, and rounding them to one
    decimal gives away information.
    """
    results = [btft.play(btft.Game(rule), BTFT, BTFT, seed=evidence.seed) for rule in RULES]
    errors = [result.spread[0] / PAPER_TRIALS**0.5 for result in results]
    checks = [1 / 3 < error / published.STANDARD_ERROR < 3 for error in errors]
    return Finding(listed(errors, ".3f"), checks)


_GAMMA, _ALPHA = zip(*published.SELF_PLAY.values(), strict=True)


@CLAIMS.add("App. F", f"γ = {listed(_GAMMA)}; α = {listed(_ALPHA)}", "bayesian_engine")
def self_play(evidence: Evidence) -> Finding:
    """BTFT against itself has these rates of cooperation and of rich rounds. We allow 0.006."""
    games = [btft.play(btft.Game(r), BTFT, BTFT, window=WINDOW, seed=evidence.seed) for r in RULES]
    gamma = [result.measured_cooperation for result in games]
    alpha = [result.measured_rich for result in games]
    pairs = zip(gamma + alpha, _GAMMA + _ALPHA, strict=True)
    checks = [abs(ours.value - theirs) <= published.SELF_PLAY_TOLERANCE for ours, theirs in pairs]
    return Finding(f"γ = {listed(gamma)}; α = {listed(alpha)}", checks)
