"""Pairing each QSO, one to one, with the other station's record of it.

The surest pairs are made first, so that a doubtful one never takes a line from a sure one.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from itertools import chain
from typing import NamedTuple

from rapidfuzz.distance import DamerauLevenshtein

from scoring.check.clocks import JITTER, correct_clocks, logs_in_doubt
from scoring.check.lines import BY_MINUTE, CheckedLog, ExchangeCheck, Line
from scoring.logs.log import Exchange
from scoring.radio.calls import split_call
from scoring.rules.schema import Rules

_TIME_MISMATCH_MINUTES = 180
# These bound the work on a log that repeats one QSO thousands of times.
_NEAREST, _MOST_AROUND = 20, 600
_RARE = 2  # a call in no more logs than this may well be a miscopy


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


class Matching(NamedTuple):
    irregular: list[Line]  # naming an entrant or paired, but not mirroring a partner in every respect
    absent: dict[str, list[Line]]  # by station, the lines that name one that sent no log
    heard_in: Counter[str]  # how many logs have each of those stations
    contradictions: dict[str, Contradiction]  # by station


def match_qsos(logs: list[CheckedLog], rules: Rules) -> Matching:
    """Corrects clocks and sets `partner`."""
    check, tolerance = ExchangeCheck(rules), rules.checking.tolerance_minutes
    entrants = {log.station.id: log for log in logs}
    witnesses = rules.checking.partners_to_doubt_sent
    irregular, skewed, absent = _pair_twins(logs, min(JITTER, tolerance))
    provisional = list(_pair_lone(_mutual(irregular), check))
    retimed = correct_clocks(logs_in_doubt(logs, skewed + provisional), rules)
    for line in provisional:
        line.partner = None
    irregular += _unpair_distant(chain(skewed, *(log.lines for log in retimed)), tolerance)
    exact = _exact_candidates(_mutual(irregular), check, tolerance)
    _pair(candidate for candidate in exact if candidate[0] <= _Evidence.ONE_EXCHANGE_AGREES)
    contradictions = _disbelieve(irregular, entrants, check, witnesses) if witnesses else {}

    heard_in = Counter({station: len({line.owner for line in lines}) for station, lines in absent.items()})
    loose = [line for line in irregular if not line.partner]
    rare = [line for station, lines in absent.items() if heard_in[station] <= _RARE for line in lines]
    suspects = chain(
        _named_lines(loose, entrants, tolerance), _sharing_an_exchange(loose + rare, check, tolerance)
    )
    paired = _pair([*_exact_candidates(_mutual(loose), check, tolerance), *_bust_candidates(suspects, check)])
    irregular += [line for line in paired if line.station.id in absent]
    return Matching(irregular, absent, heard_in, contradictions)


def _pair_twins(logs: list[CheckedLog], slack: int) -> tuple[list[Line], list[Line], dict[str, list[Line]]]:
    """Nearly all QSOs: each side's calls and exchange mirror the other's, whatever the time.

    Returns the lines left over, the twins whose times differ, and the lines with stations that sent no log,
    so that the rest need not be seen again.
    """
    unpaired, skewed = list[Line](), list[Line]()
    turns, absent = _sort_by_later_log(logs)
    for earlier, answers in turns:
        mirrors: dict[tuple[str, str], Line] = {}
        # These lines lie scattered in memory, and a loop this short lets the processor fetch many at once.
        exchanges = [line.received for line in earlier]
        for line, received in zip(earlier, exchanges, strict=True):
            if received is None or mirrors.setdefault((line.owner, line.channel), line) is not line:
                unpaired.append(line)
        for line in answers:
            twin = mirrors.get(key := (line.station.id, line.channel))
            if twin and twin.sent == line.received and twin.received == line.sent:
                del mirrors[key]
                line.partner, twin.partner = twin, line
                if abs(line.minute - twin.minute) > slack:
                    skewed += (line, twin)
            else:
                unpaired.append(line)
        unpaired += mirrors.values()
        earlier.clear()
        answers.clear()
    return unpaired, skewed, absent


def _sort_by_later_log(
    logs: list[CheckedLog],
) -> tuple[list[tuple[list[Line], list[Line]]], dict[str, list[Line]]]:
    """For each log, the earlier logs' lines that name it and its own that name them; then the rest."""
    turns, answers = [], list[Line]()
    # The lines that name a station wait here for its log. Once that has had its turn, they are answers.
    waiting: defaultdict[str, list[Line]] = defaultdict(list)
    for log in logs:
        earlier, waiting[log.station.id] = waiting[log.station.id], answers
        for line in log.lines:
            waiting[line.station.id].append(line)
        turns.append((earlier, answers.copy()))
        answers.clear()
    return turns, {station: lines for station, lines in waiting.items() if lines}


def _mutual(lines: list[Line]) -> Iterator[tuple[list[Line], list[Line]]]:
    """The lines in which two entrants logged each other on one channel, in time order."""
    groups: defaultdict[tuple[str, str, str], list[Line]] = defaultdict(list)
    for line in lines:
        groups[line.owner, line.station.id, line.channel].append(line)
    for (owner, worked, channel), ours in groups.items():
        if owner < worked and (theirs := groups.get((worked, owner, channel))):
            yield ours, sorted(theirs, key=BY_MINUTE)


def _pair_lone(groups: Iterable[tuple[list[Line], list[Line]]], check: ExchangeCheck) -> Iterator[Line]:
    """More witnesses for the clocks, which a log with bad serials would otherwise lack."""
    for (ours, *more), (theirs, *others) in groups:
        if not more and not others and check.agreements(ours, theirs):
            ours.partner, theirs.partner = theirs, ours
            yield from (ours, theirs)


def _unpair_distant(lines: Iterable[Line], tolerance: int) -> Iterator[Line]:
    for line in lines:
        if (partner := line.partner) and abs(line.minute - partner.minute) > tolerance:
            line.partner = partner.partner = None
            yield from (line, partner)


def _around(lines: list[Line], minute: int, window: int) -> list[Line]:
    start = bisect_left(lines, minute - window, key=BY_MINUTE)
    stop = bisect_left(lines, minute + window + 1, start, key=BY_MINUTE)
    return lines[start : min(stop, start + _MOST_AROUND)]


def _exact_candidates(
    groups: Iterable[tuple[list[Line], list[Line]]], check: ExchangeCheck, tolerance: int
) -> Iterator[_Candidate]:
    in_time = (_Evidence.CALLS_ONLY, _Evidence.ONE_EXCHANGE_AGREES, _Evidence.EXCHANGES_AGREE)
    for ours, theirs in groups:
        for line in ours:
            at = bisect_left(theirs, line.minute, key=BY_MINUTE)
            for other in theirs[max(0, at - _NEAREST) : at + _NEAREST]:
                apart = abs(line.minute - other.minute)
                agreements = check.agreements(line, other)
                if apart <= tolerance:
                    yield in_time[agreements], line, other
                elif apart <= _TIME_MISMATCH_MINUTES and agreements == 2:
                    yield _Evidence.TIME_MISMATCH, line, other


def _similar(logged: str, call: str) -> bool:
    """Up to two characters wrong, dropped, added or swapped; or the right call with the wrong designator."""
    if DamerauLevenshtein.distance(logged, call, score_cutoff=2) <= 2:
        return True
    return ("/" in logged or "/" in call) and split_call(logged).home == split_call(call).home


def _named_lines(
    loose: list[Line], entrants: dict[str, CheckedLog], tolerance: int
) -> Iterator[tuple[Line, Line]]:
    """If one side has the call right, the bust is among what the named entrant logged at the time."""
    for line in sorted(loose, key=lambda line: line.station.id):  # while that log is in the processor's cache
        for other in _around(entrants[line.station.id].lines_by_time, line.minute, tolerance):
            if not other.partner and other.channel == line.channel:
                yield line, other


def _sharing_an_exchange(
    lines: list[Line], check: ExchangeCheck, tolerance: int
) -> Iterator[tuple[Line, Line]]:
    """If both sides have the call wrong, only the exchange ties them together."""
    senders: defaultdict[tuple[str, Exchange], list[Line]] = defaultdict(list)
    receivers: defaultdict[tuple[str, Exchange], list[Line]] = defaultdict(list)
    for line in sorted(lines, key=BY_MINUTE):
        senders[line.channel, check.key(line.sent)].append(line)
        receivers[line.channel, check.key(line.qso.received)].append(line)
    for exchange, others in senders.items():
        for line in receivers.get(exchange, ()):
            logged = line.station.id
            for other in _around(others, line.minute, tolerance):
                if _similar(logged, other.owner):
                    yield line, other


def _bust_candidates(suspects: Iterable[tuple[Line, Line]], check: ExchangeCheck) -> Iterator[_Candidate]:
    """In each suspect pair, the first line's call is, or resembles, the second's owner."""
    for one, other in suspects:
        if one.owner != other.owner and _similar(other.station.id, one.owner):
            busted = (one.station.id != other.owner) + (other.station.id != one.owner)
            if evidence := _bust_evidence(one, other, busted, check):
                yield evidence, one, other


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


def _pair(candidates: Iterable[_Candidate]) -> list[Line]:
    def strength(candidate: _Candidate) -> tuple[int, ...]:
        evidence, one, other = candidate
        excluded = bool(one.qso.fault) + bool(other.qso.fault)
        return evidence, excluded, abs(one.minute - other.minute), one.minute + other.minute

    paired = list[Line]()
    for _evidence, one, other in sorted(candidates, key=strength):
        if not one.partner and not other.partner:
            one.partner, other.partner = other, one
            paired += (one, other)
    return paired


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
