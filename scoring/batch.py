"""A pile of files, made into a contest's entries."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePath

from scoring.catalogue import Refusal, Wording
from scoring.entries import Entry
from scoring.logs.log import Log
from scoring.logs.reader import Vocabulary
from scoring.logs.reading import read_log
from scoring.radio.calls import station_of
from scoring.rules.schema import Rules
from scoring.wording import _


def read_entries(
    files: Iterable[tuple[str, bytes]], rules: Rules
) -> tuple[list[Entry], list[tuple[str, Wording]]]:
    """The entries, and the files refused with their reasons. The order of the files changes nothing."""
    known, rejected = Vocabulary(rules), list[tuple[str, Wording]]()
    versions: defaultdict[str, list[tuple[str, Log]]] = defaultdict(list)
    for name, data in files:
        try:
            log = read_log(data, known, name)
        except Refusal as refusal:
            rejected.append((name, refusal.reason))
            continue
        if log.kind == "rxo":
            log.entrant = log.entrant or PurePath(name).stem
        if log.entrant:
            versions[station_of(log.entrant) if log.kind == "qso" else f"rxo {log.entrant}"].append(
                (name, log)
            )
        else:
            rejected.append((name, _("The file does not say whose log it is. Name it after the call.")))
    entries = []
    for key, logs in versions.items():
        # Files carry no time of sending, so the fuller one counts.
        *others, (kept, log) = sorted(logs, key=lambda named: (len(named[1].qsos), named[0]))
        entries.append(Entry(key, log))
        reason = _(
            "{file} is also {call}'s log and is used instead. Remove one.", file=kept, call=log.entrant
        )
        rejected += [(name, reason) for name, _log in others]
    return entries, sorted(rejected, key=lambda named: named[0])
