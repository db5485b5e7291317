"""What a claim is, and the rule that gives its verdict."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    from btft.claims.evidence import Evidence


@dataclass(frozen=True)
class Finding:
    """Our result in words, and whether each of the checks that make up the claim holds."""

    ours: str
    checks: Sequence[bool]

    @property
    def verdict(self) -> str:
        """Reproduced if every check holds, partly if at least half do, and otherwise not."""
        if not self.checks:
            raise ValueError("a claim needs at least one check")
        if all(self.checks):
            return "reproduced"
        return "partly" if 2 * sum(self.checks) >= len(self.checks) else "not reproduced"


Test = Callable[["Evidence"], Finding]


@dataclass(frozen=True)
class Claim:
    name: str
    statement: str
    where: str
    published: str
    chapter: str
    explanation: str  # of a verdict short of "reproduced"
    test: Test


class Claims(list[Claim]):
    def add(self, where: str, published: str, chapter: str) -> Callable[[Test], Test]:
        """Register a test. Its docstring states the claim, and may go on to explain the verdict."""

        def register(test: Test) -> Test:
            statement, _, rest = inspect.cleandoc(test.__doc__ or "").partition("\n\n")
            statement, rest = " ".join(statement.split()), " ".join(rest.split())
            self.append(Claim(test.__name__, statement, where, published, chapter, rest, test))
            return test

        return register


def cells(*regions: tuple[pd.DataFrame, Iterable[str]]) -> Finding:
    """One check for each cell: it has one of its region's phases, or sampling leaves it open."""
    agree = pd.concat([table["phase"].isin(list(phases)) for table, phases in regions]).to_numpy()
    is_open = ~pd.concat([table["resolved"] for table, _ in regions]).to_numpy()
    ours = f"true of {agree.sum()} of {len(agree)} cells; {is_open.sum() or 'none'} left open"
    return Finding(ours, (agree | is_open).tolist())


def listed(values: Iterable[object], spec: str = "") -> str:
    return ", ".join(format(value, spec) for value in values)
