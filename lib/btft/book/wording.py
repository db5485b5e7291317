"""Phrases built from results, so that a sentence is true of whichever run it describes."""

from collections.abc import Iterable, Mapping

from btft.sampling import Measured, show


def in_words(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last


def span(figures: Iterable[Measured]) -> str:
    values = [figure.value for figure in figures]
    return f"{show(min(values), '.2f')} to {show(max(values), '.2f')}"


def by_rule(
    differences: Mapping[str, Measured], above: str, level: str, below: str, negligible: float = 0
) -> str:
    """Say under which rules a difference is clearly above zero, level with it, or below it."""
    groups: dict[str, list[str]] = {}
    for rule, difference in differences.items():
        groups.setdefault((below, level, above)[difference.sign(negligible) + 1], []).append(rule)
    return ", but ".join(f"{phrase} under {in_words(rules)}" for phrase, rules in groups.items())
