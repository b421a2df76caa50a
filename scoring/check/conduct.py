"""What logs can only hint at. Each hint is a flag for the committee, never a verdict."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from scoring.check.lines import CheckedLog, Line
from scoring.check.matching import Contradiction
from scoring.results.snapshot import Flag
from scoring.rules.schema import Category, Rules

_SAME_KHZ = 1
_FORBIDDEN_WIDTH_KHZ = 2
_SHORTEST_RUN = 3
_BAND_CHANGES, _BAND_CHANGE_MINUTES = 4, 5
_FEWEST_UNIQUES, _UNIQUE_SHARE, _TIMES_USUAL = 5, 0.1, 3


def usual_unique_share(logs: list[CheckedLog]) -> float:
    shares = [len(_uniques(log)) / len(log.lines) for log in logs if log.lines]
    return median(shares) if shares else 0


def flags_for(
    log: CheckedLog,
    rules: Rules,
    category: Category | None,
    usual_uniques: float,
    contradiction: Contradiction | None,
) -> list[Flag]:
    conduct, flags = rules.conduct, list[Flag]()
    if log.entry.log.kind == "qso":
        lines = log.in_time_order()
        if conduct.max_minutes_on_frequency:
            flags += _long_runs(lines, conduct.max_minutes_on_frequency)
        for khz in conduct.forbidden_khz:
            if there := [line for line in lines if abs(line.qso.khz - khz) <= _FORBIDDEN_WIDTH_KHZ]:
                flags.append(_flag("forbidden_frequency", there, khz=khz))
        if conduct.one_signal and (interleaved := _interleaved(lines)):
            flags.append(
                _flag("two_signals", interleaved, changes=_BAND_CHANGES, minutes=_BAND_CHANGE_MINUTES)
            )
        if category and not call_is_allowed(log.station.prefix, category):
            flags.append(Flag("forbidden_call", [], {}))
    if contradiction:
        flags.append(Flag("sent_exchange", [], contradiction._asdict()))
    if uniques := _uniques(log):
        share = len(uniques) / len(log.lines)
        unusual = len(uniques) >= _FEWEST_UNIQUES and share > max(_UNIQUE_SHARE, _TIMES_USUAL * usual_uniques)
        if unusual or conduct.flag_uniques == "every":
            flags.append(
                _flag("uniques", uniques, percent=round(share * 100), usual=round(usual_uniques * 100))
            )
    if conduct.flag_incomplete and (
        gaps := {p.line for p in log.entry.log.problems if p.incomplete and p.line}
    ):
        flags.append(Flag("incomplete", sorted(gaps), {}))
    return flags


def call_is_allowed(prefix: str, category: Category) -> bool:
    return prefix.startswith(category.allowed_prefixes or "")


def _flag(kind: str, lines: list[Line], **figures: int) -> Flag:
    return Flag(kind, sorted({line.qso.line for line in lines}), figures)


def _uniques(log: CheckedLog) -> list[Line]:
    return [line for line in log.lines if line.verdict == "unique"]


def _long_runs(lines: list[Line], longest: int) -> Iterator[Flag]:
    """QSO after QSO on one frequency marks the station that calls CQ; its callers come and go."""
    by_band: defaultdict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if line.qso.khz:
            by_band[line.qso.band].append(line)
    for on_band in by_band.values():
        runs = [on_band[:1]]
        for previous, line in pairwise(on_band):
            if abs(line.qso.khz - runs[-1][0].qso.khz) > _SAME_KHZ or line.minute - previous.minute > longest:
                runs.append([])
            runs[-1].append(line)
        for run in runs:
            if len(run) >= _SHORTEST_RUN and (minutes := run[-1].minute - run[0].minute) > longest:
                yield _flag("long_run", run, khz=run[0].qso.khz, minutes=minutes, limit=longest)


def _interleaved(lines: list[Line]) -> list[Line]:
    changes = [after for before, after in pairwise(lines) if before.qso.band != after.qso.band]
    return [
        line
        for at, (first, last) in enumerate(zip(changes, changes[_BAND_CHANGES - 1 :], strict=False))
        if last.minute - first.minute < _BAND_CHANGE_MINUTES
        for line in changes[at : at + _BAND_CHANGES]
    ]
