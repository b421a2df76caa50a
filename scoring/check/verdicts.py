"""The verdict on each QSO, which is the first that fits, and what it earns or costs."""

from collections.abc import Hashable

from msgspec.structs import asdict

from scoring.check.lines import CheckedLog, Line
from scoring.check.listeners import beacon_key, heard_pair
from scoring.rules.schema import Penalty, Rules, Verdict


def judge(log: CheckedLog, rules: Rules) -> None:
    """Needs each line's `finding` and `worth`."""
    outcomes = asdict(rules.verdicts)
    earning = {"confirmed", *(verdict for verdict, outcome in outcomes.items() if outcome == "credit")}
    penalties = {verdict: outcome for verdict, outcome in outcomes.items() if isinstance(outcome, Penalty)}
    period, bands, modes = rules.period, set(rules.bands), set(rules.modes)
    first, last = period[0], period[-1]
    by_band, by_mode = ("band" in rules.checking.dupe_scope), ("mode" in rules.checking.dupe_scope)
    is_listener = log.is_listener
    worked: dict[Hashable, str] = {}
    verdict: Verdict
    for line in log.in_time_order():
        qso = line.qso
        key = _heard(line) if is_listener else (line.station.id, by_band and qso.band, by_mode and qso.mode)
        if line.ruling:
            verdict = line.ruling
        elif qso.fault:
            verdict = qso.fault
        elif not first <= line.minute <= last:
            verdict = "out_of_period"
        elif qso.band not in bands:
            verdict = "wrong_band"
        elif qso.mode not in modes:
            verdict = "wrong_mode"
        elif key in worked:
            verdict = "dupe"
        else:
            verdict = line.finding
        line.verdict = verdict
        if verdict in earning and (line.vouched or line.ruling):
            line.credited, line.points = True, line.worth
            worked[key] = qso.mode
            continue
        line.credited, line.points = False, 0
        # A listener who hears a pair again in another mode, or a beacon again, loses nothing.
        pardoned = is_listener and verdict == "dupe" and (qso.beacon or worked[key] != qso.mode)
        if verdict in penalties and not pardoned:
            line.points = -penalties[verdict].penalty - penalties[verdict].penalty_times * line.worth


def _heard(line: Line) -> Hashable:
    return beacon_key(line.qso.beacon) or heard_pair(line)
