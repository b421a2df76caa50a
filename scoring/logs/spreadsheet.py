"""A log kept in a spreadsheet, in the template's layout or the entrant's own."""

import re
from datetime import datetime

from scoring.catalogue import Refusal, Text, join
from scoring.logs.dates import read_time, split_time, zone_named
from scoring.logs.decoding import one_line
from scoring.logs.exchange import FIELD_NAMES
from scoring.logs.log import Exchange, Log, Problem, Qso
from scoring.logs.reader import RECEIVED, SENT, Vocabulary, add_unreadable, call_like, report_exchange, warn
from scoring.logs.sheets import Row, Sheet, cell_text
from scoring.logs.tables import Column, Table, find_table, is_repeated_heading, labelled
from scoring.radio.bands import SATELLITE
from scoring.radio.calls import find_call
from scoring.radio.provinces import find_province
from scoring.rules.schema import Kind
from scoring.wording import _

_EXAMPLE_SHEET = re.compile(r"contoh|example|sample|petunjuk|instruction", re.IGNORECASE)
_LISTENING = re.compile(r"(?<![a-z])(rxo|rx.only|swl)(?![a-z])", re.IGNORECASE)
_INDONESIAN_CALL = re.compile(r"Y[B-H]|[78][A-I]")


def read_spreadsheet(sheets: list[Sheet], known: Vocabulary, hint: str) -> Log:
    tables = [table for sheet in sheets if (table := find_table(sheet))]
    if not tables:
        raise Refusal(
            _(
                "No log table was found in this spreadsheet. It needs a row of headings such as Date, "
                "Time, Callsign, Sent and Received. The easiest way is the template: /template"
            )
        )
    tables = [table for table in tables if not _EXAMPLE_SHEET.search(table.sheet)] or tables
    logs, refusals = [], []
    for table in tables:
        try:
            logs.append((table.sheet, _TableReader(table, known, hint).read()))
        except Refusal as refusal:
            refusals.append((table.sheet, refusal))
    if not logs:
        raise refusals[0][1]
    (_first, log), *others = sorted(logs, key=lambda named: not named[1].qsos)
    for sheet, other in others:
        _merge(log, sheet, other)
    for sheet, refused in refusals:
        warn(log, None, _('Sheet "{sheet}" is not read: {reason}', sheet=sheet, reason=refused.reason))
    return log


def _merge(log: Log, sheet: str, other: Log) -> None:
    """Some keep a sheet per day; some keep a spare copy, which must not turn into dupes."""
    seen = {qso.fingerprint for qso in log.qsos}
    fresh = [qso for qso in other.qsos if qso.fault or qso.fingerprint not in seen]
    if fresh and other.kind != log.kind:
        warn(
            log, None, _('Sheet "{sheet}" is another kind of log. Send it as a file of its own.', sheet=sheet)
        )
    elif fresh:
        log.qsos += fresh
        log.problems.append(Problem(None, "info", _('Sheet "{sheet}" is read as well.', sheet=sheet)))
        for problem in other.problems:
            problem.subject += sheet + problem.text.message_id
            problem.text = _('Sheet "{sheet}": {problem}', sheet=sheet, problem=problem.text)
            log.problems.append(problem)


def _label(column: Column) -> str:
    letters, index = "", column.at + 1
    while index:
        index, letter = divmod(index - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters} ({one_line(column.heading, 40)})"


def _text(row: Row, columns: list[Column]) -> str:
    return " ".join(cell_text(row.cells.get(column.at)) for column in columns).strip()


class _TableReader:
    def __init__(self, table: Table, known: Vocabulary, hint: str) -> None:
        self.table, self.known, self.rules = table, known, known.rules
        self.title = " ".join(cell_text(cell) for row in table.title for cell in row.cells.values())
        self.calls = [column for column in table.of("call") if column.side != "sent"]
        self.own_calls = [column for column in table.of("call") if column.side == "sent"]
        self.log = Log(kind=self._kind(hint))
        # Given both UTC and local time, take UTC.
        self.dates, self.times = (
            sorted(table.of(subject), key=lambda column: zone_named(column.heading) or 0)[:1]
            for subject in ("date", "time")
        )
        self.sent, self.received = self._exchange_columns()
        self.own_locator = " ".join(labelled(table.title, "grid", "locator", "lokator", "qth loc")[:1])
        self.dotted = any(
            isinstance(cell := row.cells.get(column.at), float) and 1 < cell < 24 and cell % 1
            for row in table.rows
            for column in self.times
        )
        self.day: int | None = None

    def _kind(self, hint: str) -> Kind:
        if len(self.calls) < 2:
            return "qso"
        told = _LISTENING.search(f"{self.title} {self.table.sheet} {hint}") or self.table.of("beacon")
        first = {call_like(_text(row, self.calls[:1])) for row in self.table.rows} - {None}
        if "rxo" in self.rules.kinds and (
            told or len(first) > 1 or re.search(r"[1A]\b", self.calls[0].heading)
        ):
            return "rxo"
        if len(first) == 1 and self.calls[0].side != "received":
            self.own_calls.append(self.calls.pop(0))
        return "qso"

    def _exchange_columns(self) -> tuple[list[Column], list[Column]]:
        sent, received, unmarked = (self.table.exchange(side) for side in ("sent", "received", ""))
        for column in unmarked:
            twins = [other for other in unmarked if other.subject == column.subject]
            if len(twins) > 1 and column is twins[0]:
                sent.append(column)
                if self.log.kind == "qso":
                    text = _(
                        "Column {column} is read as sent, and its twin as received. Check that.",
                        column=_label(column),
                    )
                    warn(self.log, None, text)
            else:
                told = any(other.subject == column.subject for other in received)
                (sent if told else received).append(column)
        for side in (sent, received):
            side.sort(key=lambda column: column.subject not in ("report", "exchange"))
        return sent, received

    def read(self) -> Log:
        self._require_columns()
        self._read_title()
        rows = [row for row in self.table.rows if not is_repeated_heading(row)]
        signs = [self._signs(row) for row in rows]
        # Below the last real QSO come totals and signatures; above it, even a lone call is a broken row.
        last = max((at for at, count in enumerate(signs) if count > 1), default=-1)
        for row, count in zip(rows[: last + 1], signs, strict=False):
            if self.dates and _text(row, self.dates) not in ("", '"', "-", "sda", "idem"):
                day = self.known.days[row.cells[self.dates[0].at]]
                self.day = day if day or count else self.day
            if count:
                self._read_row(row)
        return self.log

    def _require_columns(self) -> None:
        period = self.rules.period
        if not self.dates and period.start // 1440 == period[-1] // 1440:
            self.day = period.start // 1440 * 1440
        in_one = (
            any(self._clock(row)[0] is not None for row in self.table.rows[:50]) if not self.times else True
        )
        dated = self.dates or self.day or any(self._day_in_time_cell(row) for row in self.table.rows[:50])
        needed = ((_("Date"), dated), (_("Time"), in_one), (_("Callsign"), self.calls))
        if missing := [name for name, found in needed if not found]:
            raise Refusal(
                _(
                    "The table has no column for: {columns}. Add it and send the file again.",
                    columns=join(missing),
                )
            )

    def _read_title(self) -> None:
        log, title = self.log, self.table.title
        log.name = one_line(next(iter(labelled(title, "nama", "name", "operator")), ""))
        places = labelled(
            title, "provinsi", "propinsi", "province", "prov", "qth", "lokasi", "location", "negara"
        )
        places += [
            _text(row, [c for c in self.table.of("province") if c.side == "sent"])
            for row in self.table.rows[:1]
        ]
        log.province = next(filter(None, map(find_province, places)), "")
        told = labelled(title, "call", "callsign", "tanda panggilan", "nama panggilan", "stasiun", "station")
        told += [_text(row, self.own_calls) for row in self.table.rows[:1]]
        log.entrant = next(filter(None, map(find_call, [*told, self.title])), "")

    def _clock(self, row: Row) -> tuple[int | None, int]:
        """The time of day, and how far its zone is ahead of UTC."""
        column = next(iter(self.times or self.dates), None)
        cell = row.cells.get(column.at) if column else None
        if column is None or cell is None:
            return None, 0
        if not self.times and not isinstance(cell, datetime | float):
            cell = split_time(str(cell))[1]
        zones = (zone_named(text) for text in (str(cell), column.heading, *(c.heading for c in self.dates)))
        return read_time(cell, dotted=self.dotted), next((zone for zone in zones if zone is not None), 0)

    def _day_in_time_cell(self, row: Row) -> int | None:
        cell = row.cells.get(self.times[0].at) if self.times else None
        if isinstance(cell, datetime) or (isinstance(cell, str) and split_time(cell)[1]):
            return self.known.days[cell]
        return None

    def _signs(self, row: Row) -> int:
        """How much the row looks like a QSO. Numbering, formulas and a prefilled 59 are no sign."""
        named = any(call_like(_text(row, [column])) for column in self.calls)
        named = named or bool(_text(row, self.table.of("beacon")))
        timed = bool(self._clock(row)[0])
        copied = bool(re.search(r"[A-Za-z]{2}\d\d", _text(row, self.received)))
        if not (named or timed or copied):
            return 0
        dated = any(self.known.days[row.cells.get(column.at, "")] for column in self.dates)
        return named + timed + copied + dated + bool(named and _text(row, self.received + self.sent))

    def _read_row(self, row: Row) -> None:
        log, line = self.log, row.number
        beacon = _text(row, self.table.of("beacon")) if log.kind == "rxo" else ""
        columns = self.calls[: 2 if log.kind == "rxo" else 1]
        calls = [call_like(_text(row, [column])) or "" for column in columns]
        beacon = "" if all(calls) else beacon
        time, zone = self._clock(row)
        day = self.day if self.dates else self._day_in_time_cell(row) or self.day
        faults = [] if beacon else [column for column, call in zip(columns, calls, strict=True) if not call]
        faults += (self.dates or self.times) * (day is None) + (self.times or self.dates) * (time is None)
        if faults or day is None or time is None:
            text = _("Column {column} is empty or unreadable. Fill it in.", column=_label(faults[0]))
            add_unreadable(log, line, text, calls[0], faults[0].heading)
            return
        frequency = _text(row, self.table.of("frequency")[:1])
        band, khz = (
            (SATELLITE, 0) if self.rules.bands == (SATELLITE,) else self.known.band(log, line, frequency)
        )
        modes = self.table.of("mode")[:1]
        mode = self.known.mode(log, line, _text(row, modes)) if modes and not beacon else self.rules.modes[0]
        qso = Qso(line, day + time - zone, band, mode, calls[0], (), (), khz)
        if beacon:
            qso.call, qso.beacon, qso.mode = "BEACON", beacon, self.rules.modes[-1]
        elif log.kind == "rxo":
            qso.other_call = calls[1]
            qso.province, qso.other_province = (self._province(row, at, calls[at]) for at in (0, 1))
        else:
            qso.sent = self._exchange(row, SENT, self.sent, mode)
            qso.received = self._exchange(row, RECEIVED, self.received, mode)
            qso.province = self._province(row, 0, qso.call)
        log.qsos.append(qso)

    def _exchange(self, row: Row, side: Text, columns: list[Column], mode: str) -> Exchange:
        readings, text = self.known.exchanges[mode].readings, _text(row, columns)
        # With a column for each field, an empty report must not take the serial for itself.
        apart = all(column.subject != "exchange" for column in columns) and self.rules.exchange[0] == "report"
        unreported = apart and not _text(row, [column for column in columns if column.subject == "report"])
        unreported = unreported and len(text.split()) < len(self.rules.exchange)
        text = f"59 {text}" if unreported else text
        reading = readings[tuple(text.split())]
        if side is SENT and "grid" in reading.missing and self.own_locator:
            reading = readings[(*text.split(), self.own_locator)]
        for field in (*self.rules.exchange[:unreported], *reading.missing):
            column = next((c for c in columns if c.subject == field), columns[0] if columns else None)
            self._lacks(row, column, _("{field} {side}", field=FIELD_NAMES[field], side=side))
        report_exchange(self.log, row.number, side, reading._replace(missing=()))
        return reading.values

    def _province(self, row: Row, station: int, call: str) -> str:
        if not self.rules.uses_provinces:
            return ""
        columns = []
        for subject in ("province", "country", "place"):
            theirs = [c for c in self.table.of(subject) if c.side != "sent" or self.log.kind == "rxo"]
            columns += theirs[station : station + 1]
        text = _text(row, columns)
        province = next(filter(None, (find_province(_text(row, [column])) for column in columns)), "")
        if not text:
            self._lacks(row, columns[0] if columns else None, _("country or province"))
        elif not province and _INDONESIAN_CALL.match(call):
            unknown = _(
                'Column {column}: "{place}" is not a province. Write its name, such as Jawa Barat or Jabar.',
                column=_label(columns[0]),
                place=one_line(text, 40),
            )
            warn(self.log, row.number, unknown, incomplete=True)
        return province

    def _lacks(self, row: Row, column: Column | None, what: Text) -> None:
        if column:
            text = _("Column {column} lacks the {what}. Fill it in.", column=_label(column), what=what)
        else:
            text = _("The table has no column for the {what}. Add one.", what=what)
        warn(self.log, row.number, text, what.render("en"), incomplete=True)
