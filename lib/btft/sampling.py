"""Numbers that carry a standard error."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

#: A difference counts once it exceeds this many standard errors.
STANDARD_ERRORS = 3


def show(value: float, spec: str = ".3f") -> str:
    """A number for prose. Halves round up, so that the last bit of a float cannot show."""
    return format(value + 1e-11, spec.replace(".", "z.")).replace("-", "−")


@dataclass(frozen=True)
class Measured:
    """A value and its standard error. Differences treat the two errors as independent.

    >>> f"{Measured(0.6412, 0.0383):.2f}, or {Measured(0.6412, 0.0383):.0%}"
    '0.64 ± 0.04, or 64% ± 4%'
    """

    value: float
    stderr: float = 0.0

    def __sub__(self, other: "Measured | float") -> "Measured":
        other = other if isinstance(other, Measured) else Measured(other)
        return Measured(self.value - other.value, math.hypot(self.stderr, other.stderr))

    def __truediv__(self, divisor: float) -> "Measured":
        return Measured(self.value / divisor, self.stderr / abs(divisor))

    def sign(self, negligible: float = 0.0) -> int:
        """1 or -1 if the value is clear of zero, by its error and by `negligible`; otherwise 0."""
        margin = max(STANDARD_ERRORS * self.stderr, negligible, 1e-9)
        return int(self.value > margin) - int(self.value < -margin)

    def __format__(self, spec: str) -> str:
        if math.isnan(self.value):
            return "undefined"
        spec = spec or ".3f"
        value = show(self.value, spec)
        if not self.stderr:
            return value
        # A small error prints as one in the last place, unless it is far below even that.
        unit = 10.0 ** -(int(spec[:-1].split(".")[1]) + 2 * spec.endswith("%"))
        error = max(1, round(self.stderr / unit)) * unit
        return f"{value} ± {error:{spec.lstrip('+')}}" if self.stderr > 1e-4 * unit else value

    def __str__(self) -> str:
        return format(self)


def round_payoffs(payoffs: ArrayLike, decimals: int | None) -> np.ndarray:
    """Halves go to the even digit, as in Python and numpy, whatever a float's last bit is."""
    array = np.asarray(payoffs, dtype=float)
    return array if decimals is None else np.round(np.round(array, 12), decimals)


def redraw_payoffs(matches: np.ndarray, samples: int, rng: np.random.Generator) -> np.ndarray:
    """What other seeds might have given, indexed [player, sample, match].

    A row of `matches` has two payoffs, their standard errors and their covariance. Equal rows
    come from one simulation, so they are redrawn together.
    """
    _, twin = np.unique(np.nan_to_num(matches), axis=0, return_inverse=True)
    shared, own = rng.normal(size=(2, samples, twin.max() + 1))[..., twin]
    first, second, first_error, second_error, covariance = matches.T
    correlation = np.clip(covariance / np.maximum(first_error * second_error, 1e-300), -1, 1)
    mixed = correlation * shared + np.sqrt(1 - correlation**2) * own
    return np.array([first + first_error * shared, second + second_error * mixed])
