"""The paper's claims, each judged by one rule at the paper's own parameters."""

from btft.claims import corners, dynamics, model, phases
from btft.claims.evidence import Evidence
from btft.claims.verdicts import Claim, Finding

#: By topic, in the order of the paper.
CLAIMS: dict[str, list[Claim]] = {
    "inference": model.CLAIMS,
    "stability": phases.CLAIMS,
    "evolution": dynamics.CLAIMS,
    "corners": corners.CLAIMS,
}


def judge(seed: int = 0, decimals: int | None = None) -> dict[str, Finding]:
    """Every claim's finding, by the claim's name."""
    evidence = Evidence(seed, decimals)
    return {claim.name: claim.test(evidence) for topic in CLAIMS.values() for claim in topic}
