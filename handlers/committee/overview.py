"""The state of a contest at a glance, and its record of decisions."""

from collections import Counter

from openpyxl import Workbook

from handlers.cases import CASE_NAMES
from handlers.committee.flow import ACTIONS
from handlers.context import Turn
from handlers.messages import Attachment, button
from handlers.wording import _
from scoring.catalogue import Wording, bullet, join, lines, render
from scoring.radio.calls import station_of
from scoring.reports.brief import timeline
from scoring.reports.cells import put_table, saved
from scoring.reports.listing import sections
from storage.results import latest_results
from storage.tables import Case, Contest, Decision, Entry, Outbox, Person

_MOST_LISTED = 10


def overview(turn: Turn, contest: Contest) -> None:
    results = latest_results(turn.db, contest)
    cases = Counter(case.kind for case in turn.db.all(Case, contest_id=contest.id, closed=False))
    absent = Counter(
        station_of(qso.call)
        for entry in (results.entries if results else ())
        for qso in entry.qsos
        if qso.verdict == "no_log" and entry.kind == "qso"
    )
    failed = Counter(row.chat_id for row in turn.db.all(Outbox, contest_id=contest.id, state="failed"))

    def part(title: Wording, counts: list[tuple[Wording, int]]) -> Wording:
        return lines(
            title, *(bullet(join([name, str(n)], ": ")) for name, n in counts), None if counts else _("None")
        )

    parts = [
        _("Overview: {contest}", contest=contest.rules.name),
        part(
            _("Entries"),
            [(section.title, len(section.entries)) for section in sections(results)] if results else [],
        ),
        part(
            _("Waiting for a decision"),
            [(name, cases[kind]) for kind, name in CASE_NAMES.items() if cases[kind]],
        ),
        _("Results were published {time}.", time=contest.rules.moment(contest.final_at))
        if contest.final_at
        else timeline(contest.rules),
        part(
            _("Messages not delivered"),
            [(_who(turn, contest, chat), n) for chat, n in failed.most_common(_MOST_LISTED)],
        ),
        part(_("Worked most, but sent no log"), list(absent.most_common(_MOST_LISTED))),
    ]
    turn.reply(
        join(parts, "\n\n"),
        [
            button(_("To decide ({n})", n=cases.total()), "queue", contest, 0),
            button(_("The desk"), "desk", contest),
        ],
    )


def _who(turn: Turn, contest: Contest, chat_id: int) -> str:
    entry = turn.db.last(Entry, contest_id=contest.id, person_id=chat_id)
    person = turn.db.get(Person, chat_id)
    return entry.entrant if entry else person.name if person else str(chat_id)


def export_record(turn: Turn, contest: Contest) -> None:
    language, workbook = turn.person.language, Workbook()
    entrants = {entry.id: entry.entrant for entry in turn.db.all(Entry, contest_id=contest.id)}
    names = {kind: action.label for kind, action in ACTIONS.items()}
    names |= {"open": _("Contest opened"), "join": _("Invitation used"), "unlink": _("Group unlinked")}
    headings = (
        _("Time (UTC)"),
        _("Member"),
        _("Telegram id"),
        _("Entrant"),
        _("Decision"),
        _("Value"),
        _("Reason"),
    )
    rows = (
        (
            f"{d.at:%Y-%m-%d %H:%M:%S}",
            d.person_name,
            str(d.person_id),
            entrants.get(d.entry_id or 0),
            render(names.get(d.kind, d.kind), language),
            d.value,
            d.reason,
        )
        for d in turn.db.all(Decision, contest_id=contest.id)
    )
    put_table(workbook.worksheets[0], [heading.render(language) for heading in headings], rows)
    caption = _("Every decision on {contest}: who, when and why.", contest=contest.rules.name)
    turn.reply(caption, file=Attachment(f"{contest.slug}-decisions.xlsx", saved(workbook)))
