"""The verdict on each QSO, which is the first that fits, and what it earns or costs."""

from collections import defaultdict
from collections.abc import Hashable

from msgspec.structs import asdict

from scoring.check.lines import CheckedLog, Line
from scoring.check.listeners import beacon_key, heard_pair
from scoring.rules.schema import Penalty, Rules, Verdict


def judge(log: CheckedLog, rules: Rules) -> None:
    """Needs each line's `finding` and `worth`."""
    log.repeated = _judge(log.lines_by_time, rules, is_listener=log.is_listener)


def judge_again(log: CheckedLog, rules: Rules) -> None:
    """For a station's judged log whose worths stand: a confirmed QSO without a dupe needs no second look."""
    lines, repeated = log.lines_by_time, log.repeated
    if not log.is_retimed and not log.entry.decisions:
        lines = [line for line in lines if line.finding != line.verdict or line in repeated]
    _judge(lines, rules, is_listener=False)


def _judge(lines: list[Line], rules: Rules, *, is_listener: bool) -> set[Line]:
    """Returns the lines that a later one repeats."""
    outcomes = asdict(rules.verdicts)
    earning = {"confirmed", *(verdict for verdict, outcome in outcomes.items() if outcome == "credit")}
    first, last = rules.period[0], rules.period[-1]
    # For each band and mode of the contest, who has earned credit in its dupe scope, and on which line.
    scopes: defaultdict[object, dict[Hashable, Line]] = defaultdict(dict)
    scope = () if is_listener else rules.checking.dupe_scope
    worked_on = {
        band: {mode: scopes["band" in scope and band, "mode" in scope and mode] for mode in rules.modes}
        for band in rules.bands
    }
    repeated = set()
    for line in lines:
        qso, verdict = line.qso, line.finding
        who = _heard(line) if is_listener else line.station.id
        try:
            worked = worked_on[qso.band][qso.mode]
        except KeyError:
            worked = None
        if worked is None or line.ruling or qso.fault or who in worked or not first <= line.minute <= last:
            verdict = _irregular(line, rules)
            if worked and who in worked:
                repeated.add(worked[who])
        if verdict != line.verdict:
            line.verdict = verdict
        if verdict in earning and (line.vouched or line.ruling):
            if worked is not None:
                worked[who] = line
            if not line.credited:
                line.credited, line.penalty = True, 0
            continue
        line.credited, line.penalty = False, 0
        if isinstance(cost := outcomes.get(verdict), Penalty):
            # A listener who hears a pair again in another mode, or a beacon again, loses nothing.
            pardoned = (
                is_listener
                and verdict == "dupe"
                and worked
                and (qso.extra.beacon or worked[who].qso.mode != qso.mode)
            )
            line.penalty = 0 if pardoned else cost.penalty + cost.penalty_times * line.worth
    return repeated


def _irregular(line: Line, rules: Rules) -> Verdict:
    """The verdicts that come before any finding from the other logs."""
    qso = line.qso
    if settled := line.ruling or qso.fault:
        return settled
    if line.minute not in rules.period:
        return "out_of_period"
    if qso.band not in rules.bands:
        return "wrong_band"
    return "dupe" if qso.mode in rules.modes else "wrong_mode"


def _heard(line: Line) -> Hashable:
    return beacon_key(line.qso.extra.beacon) or heard_pair(line)
