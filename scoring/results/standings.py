"""Ranks, awards and the right to a certificate."""

from collections.abc import Callable, Iterator
from typing import get_args

from scoring.results.snapshot import EntryResult, Winner
from scoring.rules.schema import Award, Rules, Status


def _placed(
    entries: list[EntryResult], merit: Callable[[EntryResult], int]
) -> Iterator[tuple[int, EntryResult]]:
    """Equals share a place, and the next place is skipped: 1, 2, 2, 4."""
    place, previous = 0, None
    for position, entry in enumerate(sorted(entries, key=merit, reverse=True), 1):
        if merit(entry) != previous:
            place, previous = position, merit(entry)
        yield place, entry


def rank(entries: list[EntryResult], rules: Rules) -> list[Winner]:
    """Sorts the entries for publication, and sets their ranks and certificates."""
    categories = [category.id for category in rules.categories]
    statuses = get_args(Status)
    entries.sort(
        key=lambda entry: (
            statuses.index(entry.status),
            categories.index(entry.category) if entry.category and entry.status == "ranked" else 0,
            -entry.final.score,
            entry.entrant,
            entry.key,
        )
    )
    ranked = [entry for entry in entries if entry.status == "ranked"]
    for category in categories:
        for place, entry in _placed([e for e in ranked if e.category == category], lambda e: e.final.score):
            entry.rank = place
    winners: list[Winner] = []
    for award in rules.awards:
        barred = {winner.entry for winner in winners if winner.award in award.excluding}
        winners += _winners(award, [entry for entry in ranked if entry.key not in barred])
    honoured, terms = {winner.entry for winner in winners}, rules.certificates
    for entry in entries:
        enough = entry.claimed.qsos >= terms.min_claimed_qsos or entry.kind == "video"
        entry.certificate = entry.key in honoured or (entry.status in terms.statuses and enough)
    return winners


def _winners(award: Award, ranked: list[EntryResult]) -> Iterator[Winner]:
    def merit(entry: EntryResult) -> int:
        return entry.longest_km if award.by == "distance" else entry.final.score

    eligible = [
        entry
        for entry in ranked
        if entry.category in award.categories
        and merit(entry)
        and (entry.first_time or not award.first_time_only)
    ]
    for area in range(10) if award.per_call_area else [None]:
        rivals = [entry for entry in eligible if area in (None, entry.call_area)]
        for place, entry in _placed(rivals, merit):
            if place <= award.top:
                yield Winner(award.id, entry.key, place, area)
