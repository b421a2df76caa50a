"""Results as JSON. Other programs read this: add keys freely, never rename one."""

from collections.abc import Iterator, Sequence

import msgspec
from msgspec import Struct

from scoring.catalogue import render
from scoring.reports.terms import flag_evidence
from scoring.results.snapshot import CheckedQso, EntryResult, Results


class _Qso(Struct, gc=False, omit_defaults=True):
    line: int
    call: str
    verdict: str
    points: int
    correct: str | None
    other_call: str = ""


def results_json(results: Results, rejected: Sequence[tuple[str, str]], language: str) -> Iterator[bytes]:
    """In pieces, so that a large contest is never in memory twice."""
    head = {
        "contest": results.rules.id,
        "country_file": results.country_file,
        "rejected": [{"file": file, "reason": reason} for file, reason in rejected],
    }
    yield msgspec.json.encode(head)[:-1] + b',"entries":['
    for position, entry in enumerate(results.entries):
        yield (b",\n" if position else b"\n") + msgspec.json.encode(_entry(entry, results, language))
    yield b"\n]}\n"


def _entry(entry: EntryResult, results: Results, language: str) -> dict[str, object]:
    return {
        "entrant": entry.entrant,
        "category": entry.category,
        "status": entry.status,
        "rank": entry.rank,
        "clock_offset_minutes": entry.clock_offset_minutes,
        "claimed": entry.claimed,
        "final": entry.final,
        "awards": [
            {"award": winner.award, "place": winner.place, "call_area": winner.call_area}
            for winner in results.awards_of(entry)
        ],
        "certificate": entry.certificate,
        "flags": [
            {
                "kind": flag.kind,
                "lines": flag.lines,
                "evidence": render(flag_evidence(flag, entry, results.rules), language),
            }
            for flag in entry.flags
        ],
        **({"video": entry.video} if entry.video else {}),
        "qsos": _qsos(entry.qsos),
    }


def _qsos(qsos: list[CheckedQso]) -> list[_Qso]:
    calls = [q.call for q in qsos]
    return [_Qso(q.line, c, q.verdict, q.points, q.correct, q.other_call) for q, c in zip(qsos, calls)]
