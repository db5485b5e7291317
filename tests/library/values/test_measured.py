import math

import pytest
from btft import Measured


@pytest.mark.parametrize(
    ("figure", "spec", "text"),
    [
        (Measured(0, 0), ".12f", "0.000000000000"),
        (Measured(0.125 - 1e-16), ".2f", "0.13"),
        (Measured(12345.6, 20), ",.0f", "12,346 ± 20"),
        (Measured(1, math.inf), ".2f", "1.00 ± inf"),
        (Measured(3e-12, 1e-13), ".13f", "0.0000000000030 ± 0.0000000000001"),
    ],
)
def test_formats(figure, spec, text):
    assert format(figure, spec) == text


def test_round():
    assert round(Measured(2.6, 0.1)) == 3
    assert round(Measured(1.2345, 0.0234), 2) == Measured(1.23, 0.02)
    assert round(Measured(1.2345, 0.0001), 2) == Measured(1.23, 0.01)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e9])
def test_a_sign_ignores_the_unit_and_rounding_error(unit):
    assert (Measured(2 * unit, 0.1 * unit) - unit).sign() == 1
    assert (Measured(0.1 * 3 * unit) - 0.3 * unit).sign() == 0
