"""The paper's claims on a page: a chip for each, and the evidence behind it."""

from collections.abc import Iterator, Mapping
from html import escape

from btft_book.claims import CLAIMS, Claim, Finding
from btft_book.page import wording
from btft_book.page.output import Page
from btft_book.page.wording import Markup, listed, with_pastures

_SYMBOLS = {"reproduced": "✔", "partly": "◐", "not reproduced": "✘"}
_COLOURS = {"reproduced": "#CDEBDD", "partly": "#FBEBA8", "not reproduced": "#F6C5AE"}
_LOOK = "color: #222; display: inline-block; margin: 2px; padding: 1px 7px"  # Jupyter has no CSS
_CLOSE_CALL = "With this seed, sampling error has tipped a close call."


def _chip(verdict: str, words: str, tip: str = "") -> str:
    look = f"background-color: {_COLOURS[verdict]}; {_LOOK}"
    tag = f'<span class="btft-claim" title="{escape(tip)}" style="{look}">'
    return f"{tag}{_SYMBOLS[verdict]}&nbsp;{words}</span>"


class Scorecard:
    """`findings` and `rounded` are what `claims.judge` gives, without rounding and with it."""

    def __init__(
        self, page: Page, findings: Mapping[str, Finding], rounded: Mapping[str, Finding]
    ) -> None:
        self.page, self.findings, self.rounded = page, findings, rounded
        self.claims = [claim for topic in CLAIMS.values() for claim in topic]
        self.number = {claim.name: n for n, claim in enumerate(self.claims, 1)}

    def key(self) -> str:
        return Markup("Key: " + " ".join(_chip(verdict, verdict) for verdict in _SYMBOLS))

    def chips(self, topic: str) -> str:
        chips = []
        for claim in CLAIMS[topic]:
            found = self.findings[claim.name]
            dagger = "" if found.strictest.verdict == found.verdict else "&nbsp;†"
            words = f"{self.number[claim.name]}. {claim.title}{dagger}"
            chip = _chip(found.verdict, words, claim.statement)
            chips.append(f'<a href="#claim-{self.number[claim.name]}">{chip}</a>')
        return Markup(with_pastures(" ".join(chips)))

    def rows(self) -> list[dict[str, object]]:
        """Everything, for a CSV file."""
        return [self._row(claim) for claim in self.claims]

    def _row(self, claim: Claim) -> dict[str, object]:
        found, rounded = self.findings[claim.name], self.rounded[claim.name]
        return {
            "number": self.number[claim.name],
            "name": claim.name,
            "claim": claim.statement,
            "where": claim.where,
            "published": claim.published,
            "ours": found.ours,
            "chapter": claim.chapter,
            "verdict": found.verdict,
            "verdict_rounded": rounded.verdict,
            "ours_rounded": rounded.ours,
            "checks_held": sum(found.checks),
            "checks": len(found.checks),
            "reading": found.reading,
            "other_reading": " | ".join(other.reading for other in found.others),
            "other_ours": " | ".join(other.ours for other in found.others),
            "other_verdict": " | ".join(other.verdict for other in found.others),
            "verdict_stricter": found.strictest.verdict,
        }

    def _readings(self, claim: Claim) -> Iterator[dict[str, str]]:
        """A row for the kinder reading, and one for each other."""
        found, rounded = self.findings[claim.name], self.rounded[claim.name]
        reading = f" Reading: {found.reading}." if found.reading else ""
        verdict = f"{_SYMBOLS[found.verdict]} **{found.verdict}**"
        if rounded.verdict != found.verdict:
            verdict += f"; with rounding, {rounded.verdict}"
        number = self.number[claim.name]
        words = wording.escape(f"{number}. {claim.statement} ({claim.where}){reading}")
        yield {
            "claim": Markup(f'<span id="claim-{number}"></span>{words}'),
            "published": claim.published,
            "ours": Markup(f"{found.ours} ([chapter]({claim.chapter}.ipynb))"),
            "verdict": Markup(verdict),
        }
        for other in found.others:
            yield {
                "claim": f"Other reading: {other.reading}.",
                "published": "",
                "ours": "the same figures" if other.ours == found.ours else other.ours,
                "verdict": f"({other.verdict})",
            }

    def _shortfall(self, claim: Claim, why: str = "") -> str:
        found = self.findings[claim.name]
        held = f"{sum(found.checks)} of {len(found.checks)} checks"
        return f"**Claim {self.number[claim.name]}: {found.verdict}** ({held}). {why} {found.note}"

    def show_evidence(self, topic: str, caption: str) -> None:
        """The table of a topic's claims, then each cause of a shortfall once, with its claims."""
        page = self.page
        page.say(f"@tab-{topic} has each claim beside what we found.")
        rows = [row for claim in CLAIMS[topic] for row in self._readings(claim)]
        page.table(topic, [{k: with_pastures(v) for k, v in row.items()} for row in rows], caption)
        by_cause: dict[str, list[Claim]] = {}
        for claim in CLAIMS[topic]:
            if self.findings[claim.name].verdict != "reproduced":
                by_cause.setdefault(claim.explanation or claim.name, []).append(claim)
        for group in by_cause.values():
            why = with_pastures(group[0].explanation or _CLOSE_CALL)
            if len(group) == 1:
                page.say(self._shortfall(group[0], why))
            else:
                numbers = listed(self.number[claim.name] for claim in group)
                page.say(f"**Claims {numbers} have one suspected cause.** {why}")
                page.say("\n".join(f"- {self._shortfall(claim)}" for claim in group))
