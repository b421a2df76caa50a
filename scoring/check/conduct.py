"""What logs can only hint at. Each hint is a flag for the committee, never a verdict."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import compress, count
from operator import attrgetter, ne, sub

from scoring.check.lines import CheckedLog, Line
from scoring.check.matching import Contradiction
from scoring.results.categories import call_is_allowed
from scoring.results.snapshot import Flag
from scoring.rules.schema import Category, Rules

_SAME_KHZ = {-1, 0, 1}
_FORBIDDEN_WIDTH_KHZ = 2
_SHORTEST_RUN = 3
_BAND_CHANGES, _BAND_CHANGE_MINUTES = 4, 5
_FEWEST_UNIQUES, _UNIQUE_SHARE, _TIMES_USUAL = 5, 0.1, 3


class Uniques:
    """Each log's calls that no other log has, and what share of a log they usually are."""

    def __init__(self, logs: list[CheckedLog], unpaired: list[Line]) -> None:
        self.by_station: defaultdict[str, list[Line]] = defaultdict(list)
        for line in unpaired:
            if line.finding == "unique":
                self.by_station[line.owner].append(line)
        shares = sorted(len(self.of(log)) / len(log.lines) for log in logs if log.lines)
        self.usual = shares[(len(shares) - 1) // 2] if shares else 0

    def of(self, log: CheckedLog) -> list[Line]:
        if log.is_listener:
            return [line for line in log.lines if line.finding == "unique"]
        return self.by_station.get(log.station.id, [])


def flags_for(
    log: CheckedLog,
    rules: Rules,
    category: Category | None,
    all_uniques: Uniques,
    contradiction: Contradiction | None,
) -> list[Flag]:
    conduct, flags = rules.conduct, list[Flag]()
    if log.entry.log.kind == "qso":
        lines = log.lines_by_time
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
    if uniques := all_uniques.of(log):
        share = len(uniques) / len(log.lines)
        unusual = len(uniques) >= _FEWEST_UNIQUES and share > max(
            _UNIQUE_SHARE, _TIMES_USUAL * all_uniques.usual
        )
        if unusual or conduct.flag_uniques == "every":
            flags.append(
                _flag("uniques", uniques, percent=round(share * 100), usual=round(all_uniques.usual * 100))
            )
    if conduct.flag_incomplete and (
        gaps := {p.line for p in log.entry.log.problems if p.incomplete and p.line}
    ):
        flags.append(Flag("incomplete", sorted(gaps), {}))
    return flags


def _flag(kind: str, lines: list[Line], **figures: int) -> Flag:
    return Flag(kind, sorted({line.qso.line for line in lines}), figures)


def _long_runs(lines: list[Line], longest: int) -> Iterator[Flag]:
    """QSO after QSO on one frequency marks the station that calls CQ; its callers come and go."""
    lines = sorted(lines, key=attrgetter("qso.band"))  # a QSO on another band does not free the frequency
    khz = [line.qso.khz for line in lines]
    stays = map(_SAME_KHZ.__contains__, map(sub, khz[1:], khz))
    end = 0
    for start in compress(count(), stays) if any(khz) else ():
        if start < end or not khz[start]:
            continue
        end = start + 1
        while (
            end < len(lines)
            and khz[end] - khz[start] in _SAME_KHZ
            and lines[end].minute - lines[end - 1].minute <= longest
        ):
            end += 1
        if (
            end - start >= _SHORTEST_RUN
            and (minutes := lines[end - 1].minute - lines[start].minute) > longest
        ):
            yield _flag("long_run", lines[start:end], khz=khz[start], minutes=minutes, limit=longest)


def _interleaved(lines: list[Line]) -> list[Line]:
    bands = [line.qso.band for line in lines]
    changes = list(compress(lines[1:], map(ne, bands, bands[1:])))
    minutes = [line.minute for line in changes]
    quick = map(_BAND_CHANGE_MINUTES.__gt__, map(sub, minutes[_BAND_CHANGES - 1 :], minutes))
    return [line for at in compress(count(), quick) for line in changes[at : at + _BAND_CHANGES]]
