import pytest
from btft import claims

# Every claim not listed here is reproduced. A change in this table is news: find its cause.
SHORTFALLS = {
    "belief_converges": "partly",
    "standard_error": "not reproduced",
    "full_reciprocity_tau00": "partly",
    "loses_under_tau11": "partly",
    "fewest_mixed": "not reproduced",
    "tft_and_allc_resist": "partly",
    "alld_invades_allc": "not reproduced",
    "levels_are_asymptotic": "partly",
    "sole_ess": "partly",
    "anti_tft": "partly",
    "corners_coexist": "not reproduced",
    "better_against_corners": "not reproduced",
}


def test_no_verdict_has_changed():
    verdicts = {name: finding.verdict for name, finding in claims.judge().items()}
    assert len(verdicts) == 39
    assert {name: v for name, v in verdicts.items() if v != "reproduced"} == SHORTFALLS


def test_every_shortfall_is_explained():
    explained = {c.name for topic in claims.CLAIMS.values() for c in topic if c.explanation}
    assert explained == set(SHORTFALLS)


@pytest.mark.parametrize(
    ("held", "verdict"), [(4, "reproduced"), (2, "partly"), (1, "not reproduced")]
)
def test_the_rule(held, verdict):
    assert claims.Finding("", [True] * held + [False] * (4 - held)).verdict == verdict
