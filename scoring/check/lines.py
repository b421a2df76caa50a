"""The working state of a QSO and of a log while they are checked."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter

from msgspec import Struct

from scoring.entries import Entry
from scoring.logs.log import Exchange, Qso
from scoring.memo import Memo
from scoring.radio.countries import Station
from scoring.radio.locators import locators_agree
from scoring.rules.schema import Rules, Verdict


class Line(Struct, eq=False):
    qso: Qso
    owner: str
    station: Station
    minute: int  # corrected
    channel: str  # the band, and the mode if the contest has several: what two sides must share
    sent: Exchange  # with any field blanked that is not to be held against partners
    partner: "Line | None" = None
    finding: Verdict = "confirmed"  # what the other logs say; taken on trust until they are asked
    vouched: bool = True  # false for a station in too few logs
    opens_pass: bool = False
    ruling: Verdict | None = None  # the committee's
    verdict: Verdict = "confirmed"
    correct: str | None = None
    their_minute: int | None = None  # where the two times are too far apart
    credited: bool = False
    worth: int = 0
    points: int = 0


@dataclass(eq=False)
class CheckedLog:
    entry: Entry
    station: Station
    lines: list[Line]  # those that could be read, in the file's order
    lines_by_time: list[Line]
    province: str
    shift: int = 0  # what the log alone shows its clock to be ahead of UTC
    is_retimed: bool = False

    @property
    def is_listener(self) -> bool:
        return self.entry.log.kind == "rxo"

    def retime(self, minutes: Iterable[tuple[Line, int]]) -> None:
        for line, minute in minutes:
            line.minute = minute
        self.is_retimed = True
        self.lines_by_time = sorted(self.lines, key=_MINUTE)


_MINUTE = attrgetter("minute")


def lay_out(entry: Entry, rules: Rules, stations: Memo[str, Station], shift: int) -> CheckedLog:
    log = entry.log
    own = stations[log.entrant] if log.kind == "qso" else Station("", "", None, None, None)
    owner = own.id
    station_of = stations.__getitem__
    lines = [
        Line(
            qso, owner, station_of(qso.call), qso.minute - shift if shift else qso.minute, qso.band, qso.sent
        )
        for qso in log.qsos
        if qso.fault != "unreadable"
    ]
    if len(rules.modes) > 1:
        for line in lines:
            line.channel += line.qso.mode
    return CheckedLog(entry, own, lines, sorted(lines, key=_MINUTE), log.province, shift, bool(shift))


class ExchangeCheck:
    def __init__(self, rules: Rules) -> None:
        self.is_grid = [field == "grid" for field in rules.compared]

    def miscopied(self, receiver: Line, sender: Line) -> list[int]:
        """The fields that were not received as sent. What the sender did not log cannot be wrong."""
        if receiver.qso.received == sender.sent:
            return []
        fields = zip(receiver.qso.received, sender.sent, self.is_grid, strict=False)
        return [
            at
            for at, (received, sent, is_grid) in enumerate(fields)
            if sent and received != sent and not (is_grid and locators_agree(received, sent))
        ]

    def agreements(self, one: Line, other: Line) -> int:
        """In how many directions the exchange agrees."""
        return (not self.miscopied(one, other)) + (not self.miscopied(other, one))

    def key(self, exchange: Exchange) -> Exchange:
        """Equal for any two complete exchanges that agree."""
        if True not in self.is_grid:
            return exchange
        return tuple(
            value[:4] if grid else value for value, grid in zip(exchange, self.is_grid, strict=False)
        )
