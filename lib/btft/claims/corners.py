"""Claims about the standard corner strategies, Appendix B."""

from btft import published
from btft.claims.evidence import RULES, Evidence, pick
from btft.claims.verdicts import Claims, Finding, cells, listed
from btft.stability import RESISTED, count_phases

CLAIMS = Claims()
_HERE = "corner_strategies"


@CLAIMS.add("App. B", "4, 0, 0", _HERE)
def four_failures(evidence: Evidence) -> Finding:
    """The update fails for the four corners with p¹ = p² = 0 under τ₀₀, and nowhere else."""
    tables = [evidence.corners(rule).query("phase == 'undefined'") for rule in RULES]
    failed = [set(map(tuple, table[["p1", "q1", "p2", "q2"]].to_numpy())) for table in tables]
    checks = [failed[0] == published.UNDEFINED_CORNERS, not failed[1], not failed[2]]
    return Finding(listed(map(len, failed)), checks)


@CLAIMS.add("App. B", listed(published.CORNERS_RESISTED.values()), _HERE)
def corner_counts(evidence: Evidence) -> Finding:
    """BTFT resists this many standard corners."""
    counts = {rule: count_phases(evidence.corners(rule)) for rule in RULES}
    checks = [counts[rule].value == count for rule, count in published.CORNERS_RESISTED.items()]
    return Finding(listed(counts.values(), ".0f"), checks)


@CLAIMS.add("App. B", "all 6", _HERE)
def sole_ess(evidence: Evidence) -> Finding:
    """Under τ₀₀, BTFT invades each of the corners that it resists.

    Two of them, (1,0;0,0) and (1,1;0,0), are stable as well. Opening with C in a rich first round,
    a pair of them stays rich for ever, which BTFT's random opening often spoils. The cause is
    probably the one given for the claim about coexistence.
    """
    table = evidence.corners("tau00")
    return cells((table[table["phase"].isin(RESISTED)], ["bayesian"]))


@CLAIMS.add("App. B", "both stable", _HERE)
def alld_bistable(evidence: Evidence) -> Finding:
    """Under τ₁₀ and τ₁₁, neither of (ALLD;ALLD) and BTFT invades the other."""
    return cells(*((pick(evidence.corners(rule), 0, 0, 0, 0), ["both"]) for rule in RULES[1:]))


@CLAIMS.add("App. B", "under τ₁₀ only", _HERE)
def anti_tft(evidence: Evidence) -> Finding:
    """(Anti-TFT;ALLD) is stable under τ₁₀ and not under τ₁₁.

    Under τ₁₁ it earns slightly more against itself than BTFT earns against it, by a margin well
    outside our sampling error but under a tenth. Rounded to one decimal, as in the paper, the two
    payoffs tie, and the published phase follows.
    """
    ten, eleven = (pick(evidence.corners(rule), 0, 1, 0, 0) for rule in RULES[1:])
    return cells((ten, ["both", "reactive"]), (eleven, ["bayesian", "mixed"]))


@CLAIMS.add("App. B", "all", _HERE)
def corners_coexist(evidence: Evidence) -> Finding:
    """A standard corner that invades BTFT never replaces it: the two coexist.

    Coexistence needs BTFT to earn more against the corner than the corner earns against itself.
    For standard (ALLC;ALLC) under τ₀₀ no player can: cooperating in every round is the one best
    reply, and BTFT opens at random. This is exact, and needs no simulation. Most of the published
    phases do appear if the corner's payoff against itself is computed with the main text's random
    openings, so we suspect that this one entry was carried over.
    """
    tables = [evidence.corners(rule) for rule in RULES]
    return cells(*((t[t["phase"].isin(["reactive", "mixed"])], ["mixed"]) for t in tables))


@CLAIMS.add("App. B", "fewer", _HERE)
def better_against_corners(evidence: Evidence) -> Finding:
    """BTFT does better against standard corners than against the main text's. We count those that
    replace it.

    The paper draws this from the claim about coexistence, and it falls with that claim. Opening
    with C helps the cooperative corners, because a pair of them no longer risks a bad start.
    """
    standard = [count_phases(evidence.corners(rule), ["reactive"]) for rule in RULES]
    main = [count_phases(evidence.pure(rule), ["reactive"]) for rule in RULES]
    checks = [new.value < old.value for new, old in zip(standard, main, strict=True)]
    return Finding(f"{listed(standard, '.0f')} against {listed(main, '.0f')}", checks)
