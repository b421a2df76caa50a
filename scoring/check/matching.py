"""Pairing each QSO, one to one, with the other station's record of it.

The surest pairs are made first, so that a doubtful one never takes a line from a sure one.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from operator import attrgetter
from typing import NamedTuple

from rapidfuzz.distance import DamerauLevenshtein

from scoring.check.clocks import correct_clocks
from scoring.check.lines import CheckedLog, ExchangeCheck, Line
from scoring.logs.log import Exchange
from scoring.radio.calls import split_call
from scoring.rules.schema import Rules

_TIME_MISMATCH_MINUTES = 180
_NEAREST = 40  # bounds the work on a log that repeats one QSO thousands of times
_RARE = 2  # a call in no more logs than this may well be a miscopy
_MINUTE = attrgetter("minute")


class _Evidence(IntEnum):
    EXCHANGES_AGREE = 0
    ONE_EXCHANGE_AGREES = 1
    BUSTED_CALL = 2
    TIME_MISMATCH = 3
    BOTH_CALLS_BUSTED = 4
    BUSTED_CALL_AND_EXCHANGE = 5
    BOTH_CALLS_AND_EXCHANGE_BUSTED = 6
    CALLS_ONLY = 7


class Contradiction(NamedTuple):
    """A log's sent field that most of its partners copied otherwise."""

    field: int
    partners: int
    against: int


_Candidate = tuple[_Evidence, Line, Line]


def match_qsos(logs: list[CheckedLog], rules: Rules, heard_in: Counter[str]) -> dict[str, Contradiction]:
    """Corrects clocks and sets `partner`. Returns the logs whose sent exchange is not believed."""
    check, tolerance = ExchangeCheck(rules), rules.checking.tolerance_minutes
    entrants, witnesses = {log.station.id: log for log in logs}, rules.checking.partners_to_doubt_sent
    _pair_twins(logs)
    loose = [line for log in logs for line in log.lines if not line.partner]
    provisional = list(_pair_lone(_mutual(loose, entrants), check))
    correct_clocks(logs, rules)
    for line in provisional:
        line.partner = None
    loose = _unpair_distant(logs, tolerance)

    def exact() -> Iterator[_Candidate]:
        return _exact_candidates(_mutual(loose, entrants), check, tolerance)

    _pair(candidate for candidate in exact() if candidate[0] <= _Evidence.ONE_EXCHANGE_AGREES)
    contradictions = _disbelieve(loose, entrants, check, witnesses) if witnesses else {}
    loose = [line for line in loose if not line.partner]

    def doubtful(line: Line) -> bool:
        return line.station.id in entrants or heard_in[line.station.id] <= _RARE

    _pair([*exact(), *_bust_candidates(loose, doubtful, check, tolerance)])
    return contradictions


def _pair_twins(logs: list[CheckedLog]) -> None:
    """Nearly all QSOs: each side's calls and exchange mirror the other's, and no other line's do."""
    waiting: dict[str, list[Line]] = {log.station.id: [] for log in logs}
    for log in logs:
        owner = log.station.id
        mirrors = {(x.owner, x.channel, x.qso.received, x.sent): x for x in waiting.pop(owner)}
        keys = [(x.station.id, x.channel, x.sent, x.qso.received) for x in log.lines]
        repeated = set() if len(set(keys)) == len(keys) else {k for k, n in Counter(keys).items() if n > 1}
        for key, line in zip(keys, log.lines, strict=True):
            if (repeated and key in repeated) or line.qso.fault:
                continue
            if key[0] in waiting:
                waiting[key[0]].append(line)
            elif twin := mirrors.get(key):
                line.partner, twin.partner = twin, line


def _mutual(lines: list[Line], entrants: dict[str, CheckedLog]) -> Iterator[tuple[list[Line], list[Line]]]:
    """The lines in which two entrants logged each other on one channel, in time order."""
    groups: defaultdict[tuple[str, str, str], list[Line]] = defaultdict(list)
    for line in lines:
        if line.station.id in entrants:
            groups[line.owner, line.station.id, line.channel].append(line)
    for (owner, worked, channel), ours in groups.items():
        if owner < worked and (theirs := groups.get((worked, owner, channel))):
            yield ours, sorted(theirs, key=_MINUTE)


def _pair_lone(groups: Iterable[tuple[list[Line], list[Line]]], check: ExchangeCheck) -> Iterator[Line]:
    """More witnesses for the clocks, which a log with bad serials would otherwise lack."""
    for (ours, *more), (theirs, *others) in groups:
        if not more and not others and check.agreements(ours, theirs):
            ours.partner, theirs.partner = theirs, ours
            yield from (ours, theirs)


def _unpair_distant(logs: list[CheckedLog], tolerance: int) -> list[Line]:
    loose = [
        line
        for log in logs
        for line in log.lines
        if not line.partner or not -tolerance <= line.minute - line.partner.minute <= tolerance
    ]
    for line in loose:
        line.partner = None
    return loose


def _around(lines: list[Line], minute: int, window: int) -> list[Line]:
    start, stop = (bisect_left(lines, at, key=_MINUTE) for at in (minute - window, minute + window + 1))
    return lines[start:stop]


def _exact_candidates(
    groups: Iterable[tuple[list[Line], list[Line]]], check: ExchangeCheck, tolerance: int
) -> Iterator[_Candidate]:
    in_time = (_Evidence.CALLS_ONLY, _Evidence.ONE_EXCHANGE_AGREES, _Evidence.EXCHANGES_AGREE)
    for ours, theirs in groups:
        for line in ours:
            at = bisect_left(theirs, line.minute, key=_MINUTE)
            for other in theirs[max(0, at - _NEAREST) : at + _NEAREST]:
                apart, agreements = abs(line.minute - other.minute), check.agreements(line, other)
                if apart <= tolerance:
                    yield in_time[agreements], line, other
                elif apart <= _TIME_MISMATCH_MINUTES and agreements == 2:
                    yield _Evidence.TIME_MISMATCH, line, other


def _similar(logged: str, call: str) -> bool:
    """Up to two characters wrong, dropped, added or swapped; or the right call with the wrong designator."""
    if DamerauLevenshtein.distance(logged, call, score_cutoff=2) <= 2:
        return True
    return ("/" in logged or "/" in call) and split_call(logged).home == split_call(call).home


def _bust_candidates(
    loose: list[Line], doubtful: Callable[[Line], bool], check: ExchangeCheck, tolerance: int
) -> Iterator[_Candidate]:
    """Lines whose calls do not mirror each other are found through the exchange that they share."""
    senders: defaultdict[tuple[str, Exchange], list[Line]] = defaultdict(list)
    receivers: defaultdict[tuple[str, Exchange], list[Line]] = defaultdict(list)
    for line in sorted(loose, key=_MINUTE):
        senders[line.channel, check.key(line.sent)].append(line)
        receivers[line.channel, check.key(line.qso.received)].append(line)
    for line in filter(doubtful, loose):
        worked, owner = line.station.id, line.owner
        for others in (
            senders.get((line.channel, check.key(line.qso.received))),
            receivers.get((line.channel, check.key(line.sent))),
        ):
            for other in _around(others, line.minute, tolerance) if others else ():
                if (
                    _similar(worked, other.owner)
                    and _similar(other.station.id, owner)
                    and other.owner != owner
                ):
                    busted = (worked != other.owner) + (other.station.id != owner)
                    if evidence := _bust_evidence(line, other, busted, check):
                        yield evidence, line, other


def _bust_evidence(line: Line, other: Line, busted: int, check: ExchangeCheck) -> _Evidence | None:
    agreeing = [
        sender for receiver, sender in ((line, other), (other, line)) if not check.miscopied(receiver, sender)
    ]
    # A blank contradicts nothing, but it proves nothing either.
    if not busted or not any(any(sender.sent) or not sender.sent for sender in agreeing):
        return None
    if len(agreeing) == 2:
        return _Evidence.BUSTED_CALL if busted == 1 else _Evidence.BOTH_CALLS_BUSTED
    return _Evidence.BUSTED_CALL_AND_EXCHANGE if busted == 1 else _Evidence.BOTH_CALLS_AND_EXCHANGE_BUSTED


def _pair(candidates: Iterable[_Candidate]) -> None:
    def strength(candidate: _Candidate) -> tuple[int, ...]:
        evidence, one, other = candidate
        excluded = bool(one.qso.fault) + bool(other.qso.fault)
        return evidence, excluded, abs(one.minute - other.minute), one.minute + other.minute

    for _evidence, one, other in sorted(candidates, key=strength):
        if not one.partner and not other.partner:
            one.partner, other.partner = other, one


def _disbelieve(
    lines: list[Line], entrants: dict[str, CheckedLog], check: ExchangeCheck, witnesses: int
) -> dict[str, Contradiction]:
    """Blanks a sent field that over half of enough partners contradict: the sender's log is wrong."""
    against: defaultdict[tuple[str, int], set[str]] = defaultdict(set)
    for line in lines:
        if line.partner:
            for field in check.miscopied(line.partner, line):
                against[line.owner, field].add(line.partner.owner)
    found = {}
    for (owner, field), objectors in against.items():
        if len(objectors) * 2 <= witnesses:
            continue
        log = entrants[owner]
        partners = len({line.partner.owner for line in log.lines if line.partner})
        if partners >= witnesses and len(objectors) * 2 > partners:
            found[owner] = Contradiction(field, partners, len(objectors))
            for line in log.lines:
                line.sent = (*line.sent[:field], "", *line.sent[field + 1 :])
    return found
