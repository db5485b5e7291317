"""Claims about the phase diagrams, Figs. 2 to 4."""

import itertools

import numpy as np
import pandas as pd

import btft
from btft import published
from btft.claims.evidence import RULES, Evidence, pick
from btft.claims.verdicts import Claims, Finding, cells, listed
from btft.stability import RESISTED, count_phases

CLAIMS = Claims()
INVADING = ("reactive", "mixed")
SELF_STABLE = ("reactive", "both")
_HERE = "ess_phase_diagrams"


@CLAIMS.add("Abstract", "a large class", _HERE)
def resists_many(evidence: Evidence) -> Finding:
    """BTFT resists a large class of reactive strategies. We ask for more than half."""
    shares = [count_phases(evidence.diagram(rule)) / 6**4 for rule in RULES]
    return Finding(listed(shares, ".1%"), [share.value > 0.5 for share in shares])


@CLAIMS.add("Sec. IV A", "all", _HERE)
def low_reciprocity(evidence: Evidence) -> Finding:
    """Under τ₀₀ and τ₁₀, BTFT resists every strategy with p¹ ≤ 0.4."""
    return cells(*((evidence.diagram(rule).query("p1 <= 0.4"), RESISTED) for rule in RULES[:2]))


@CLAIMS.add("Sec. IV A", "all", _HERE)
def full_reciprocity_tau00(evidence: Evidence) -> Finding:
    """Under τ₀₀, residents with p¹ = 1 resist BTFT, except those with p² ≤ 0.2 and q² = 0.

    Most of them do, but our exceptions lie elsewhere: at q² = 0 with p² ≥ 0.4, and at
    (p², q²) = (0, 1). The strategies that the paper excepts do resist BTFT here. They are also
    resisted by it, and so are blue where their neighbours are red. The sentence may be describing
    that change of colour.
    """
    table = evidence.diagram("tau00").query("p1 == 1")
    excepted = (table["p2"] <= 0.2) & (table["q2"] == 0)
    return cells((table[~excepted], SELF_STABLE), (table[excepted], ("bayesian", "mixed")))


@CLAIMS.add("Sec. IV A", "it grows", _HERE)
def red_grows_with_p1(evidence: Evidence) -> Finding:
    """Under τ₀₀, the area where only the reactive strategy is stable grows as p¹ rises from 0.4."""
    columns = evidence.diagram("tau00").query("p1 >= 0.4").groupby("p1")
    counts = [count_phases(column, ["reactive"]) for _, column in columns]
    rises = [(after - before).sign() > 0 for before, after in itertools.pairwise(counts)]
    return Finding(f"{listed(counts, '.0f')} cells", rises)


@CLAIMS.add("Sec. IV A", "more likely", _HERE)
def poor_state_cooperation_helps(evidence: Evidence) -> Finding:
    """Under τ₀₀, invasion is more likely when p² and q² are high. We compare both ≥ 0.6 with both
    ≤ 0.4."""
    regions = "p2 >= 0.6 and q2 >= 0.6", "p2 <= 0.4 and q2 <= 0.4"
    high, low = (count_phases(evidence.diagram("tau00").query(r), INVADING) for r in regions)
    return Finding(f"{high:.0f} invaders against {low:.0f}", [(high - low).sign() > 0])


@CLAIMS.add("Sec. IV A", "all three", _HERE)
def named_invaders(evidence: Evidence) -> Finding:
    """Under τ₀₀, (ALLC;ALLC) and (TFT;ALLC) invade BTFT, and (ALLD;ALLD) does not."""
    table = evidence.diagram("tau00")
    invaders = pd.concat([pick(table, 1, 1, 1, 1), pick(table, 1, 0, 1, 1)])
    return cells((invaders, INVADING), (pick(table, 0, 0, 0, 0), RESISTED))


@CLAIMS.add("Sec. IV A", "all", _HERE)
def full_reciprocity_tau10(evidence: Evidence) -> Finding:
    """Under τ₁₀, every strategy with p¹ = 1 replaces BTFT or coexists with it."""
    return cells((evidence.diagram("tau10").query("p1 == 1"), INVADING))


@CLAIMS.add("Sec. IV A", "it grows", _HERE)
def red_grows_with_q1(evidence: Evidence) -> Finding:
    """Under τ₁₀, the reactive strategies' area grows with q¹ at p¹ = 0.6 and 0.8. We compare the
    upper three values of q¹ with the lower three."""
    pairs = []
    for p1 in 0.6, 0.8:
        halves = (evidence.diagram("tau10").query(f"p1 == {p1} and q1 {s} 0.5") for s in "<>")
        pairs.append([count_phases(half, ["reactive"]) for half in halves])
    ours = "; ".join(f"from {low:.0f} to {high:.0f} cells" for low, high in pairs)
    return Finding(ours, [(high - low).sign() > 0 for low, high in pairs])


@CLAIMS.add("Sec. IV A", "all", _HERE)
def resists_under_tau11(evidence: Evidence) -> Finding:
    """Under τ₁₁, BTFT resists every strategy with p¹ ≤ 0.6 and q¹ ≤ 0.6."""
    return cells((evidence.diagram("tau11").query("p1 <= 0.6 and q1 <= 0.6"), RESISTED))


@CLAIMS.add("Sec. IV A", "all", _HERE)
def loses_under_tau11(evidence: Evidence) -> Finding:
    """Under τ₁₁, only the reactive strategy is stable where p¹ ≥ 0.8 and q¹ ≥ 0.6.

    Every strategy in that corner does invade BTFT. A few of them, at p¹ = 0.8, are invaded by BTFT
    in turn, so the two coexist. The paper's sentence describes the bulk of the region, and we
    have read it as one about every cell.
    """
    return cells((evidence.diagram("tau11").query("p1 >= 0.8 and q1 >= 0.6"), ["reactive"]))


@CLAIMS.add("Sec. IV A", "fewest under τ₁₁", _HERE)
def fewest_mixed(evidence: Evidence) -> Finding:
    """τ₁₁ has fewer mixed equilibria than the other two rules.

    τ₁₁ does have far fewer than τ₁₀, but τ₀₀ has fewer still, with or without the paper's
    rounding. The paper compares the figures by eye and gives no counts, so we cannot tell whether
    its diagrams differ from ours or only its description does.
    """
    counts = [count_phases(evidence.diagram(rule), ["mixed"]) for rule in RULES]
    fewest = counts[2].value < min(counts[0].value, counts[1].value)
    return Finding(f"{listed(counts, '.0f')} cells", [fewest])


@CLAIMS.add("Sec. IV A", "some", _HERE)
def not_the_only_ess(evidence: Evidence) -> Finding:
    """Among strategies with p¹ ≤ 0.6, BTFT is often not the only stable one."""
    counts = [count_phases(evidence.diagram(r).query("p1 <= 0.6"), ["both"]) for r in RULES]
    return Finding(f"both stable in {listed(counts, '.0f')}", [c.sign() > 0 for c in counts])


@CLAIMS.add("Sec. IV A", "p¹ = 0.6, 0.8", _HERE)
def where_rules_differ(evidence: Evidence) -> Finding:
    """The three diagrams differ most at p¹ = 0.6 and 0.8. We count the cells, at each p¹, that
    BTFT resists under some rules and not under others."""
    resisted = np.array([evidence.diagram(rule)["phase"].isin(RESISTED) for rule in RULES])
    counts = (resisted.any(axis=0) != resisted.all(axis=0)).reshape(6, -1).sum(axis=1)
    is_open = sum((~evidence.diagram(rule)["resolved"]).sum() for rule in RULES)
    others = np.delete(counts, [3, 4]).max()
    ours = f"{listed(counts)} for p¹ = 0 to 1; {is_open} cells left open in all"
    return Finding(ours, (counts[3:5] > others).tolist())


@CLAIMS.add("Sec. IV A", "τ₀₀ > τ₁₁ > τ₁₀", _HERE)
def order_of_areas(evidence: Evidence) -> Finding:
    """BTFT's area is largest under τ₀₀ and smallest under τ₁₀."""
    a, b, c = counts = [count_phases(evidence.diagram(rule)) for rule in RULES]
    return Finding(f"{listed(counts, '.0f')} cells", [(a - c).sign() > 0, (c - b).sign() > 0])


@CLAIMS.add("Sec. IV A", listed(published.PURE_RESISTED.values()), _HERE)
def pure_counts(evidence: Evidence) -> Finding:
    """BTFT resists this many of the 16 pure strategies."""
    counts = {rule: count_phases(evidence.pure(rule)) for rule in RULES}
    checks = [counts[rule].value == count for rule, count in published.PURE_RESISTED.items()]
    return Finding(listed(counts.values(), ".0f"), checks)


@CLAIMS.add("Sec. V", "both", _HERE)
def tft_and_allc_resist(evidence: Evidence) -> Finding:
    """TFT and ALLC each earn more against themselves than BTFT earns against them.

    It holds for (ALLC;ALLC) under every rule, and for (TFT;TFT) under none. With the paper's random
    openings, two TFT players start in mutual cooperation only a quarter of the time and can never
    repair a defection, while BTFT can. So (TFT;TFT) and BTFT coexist. The Discussion offers the
    inequality as an intuition, and the figures do not depend on it.
    """
    rows = [pick(evidence.diagram(r), 1, q, 1, q) for r in RULES for q in (0, 1)]
    return cells((pd.concat(rows), SELF_STABLE))


@CLAIMS.add("Sec. V", "it can", "game")
def alld_invades_allc(evidence: Evidence) -> Finding:
    """ALLD can invade ALLC, so ALLC's invasion of BTFT opens a way for defectors.

    That is so in a single state, but not in these three games at r₁ = 10 and r₂ = 2. A defector
    spoils the rich state, and then earns less from a cooperator than cooperators earn from each
    other. This is to the paper's advantage: the caution that it adds is not needed here.
    """
    allc, alld = btft.Reactive(1, 1, 1, 1), btft.Reactive(0, 0, 0, 0)
    earned = [[btft.play(btft.Game(r), s, allc).payoffs[0] for r in RULES] for s in (alld, allc)]
    ours = f"ALLD earns {listed(earned[0], '.1f')} where ALLC earns {listed(earned[1], '.1f')}"
    return Finding(ours, np.greater(earned[0], earned[1]).tolist())
