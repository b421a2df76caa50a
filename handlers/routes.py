"""Every route in one place: who may take it, and where it leads."""

from collections.abc import Callable
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from handlers import disqualifications
from handlers.committee import (
    desk,
    entries,
    flow,
    invitations,
    materials,
    opening,
    overview,
    queue,
    record,
    shortcuts,
)
from handlers.context import Context, Turn
from handlers.member import basics, contests, results, verifying
from handlers.participant import (
    admission,
    appeals,
    details,
    intake,
    own_results,
    privacy,
    receipt,
    status,
    violations,
)
from handlers.timeline import announcements, retention, schedule
from storage.tables import Contest, Due


class Who(Enum):
    PUBLIC = auto()  # anyone, and the answer may stand in a group
    ANYONE = auto()  # anyone; answered in private, like all that follow
    OWNER = auto()  # the sender of the entry or upload named
    COMMITTEE = auto()  # a member of the committee of every row named; with no row, of any committee


class Route(NamedTuple):
    """A handler takes the turn, then the step's arguments; a parameter typed as a table gets its row."""

    who: Who
    handler: Callable[..., object]


def _start(turn: Turn) -> None:
    """Deep links arrive as /start with a payload."""
    kind, _mark, turn.text = turn.text.partition("_")
    contest = turn.db.last(Contest, slug=turn.text) if kind == "c" else None
    if contest:
        contests.show_contest(turn, contest)
    elif kind == "i":
        invitations.redeem(turn)
    elif kind == "v":
        verifying.verify(turn)
        return
    if kind != "i":
        basics.greet(turn)


def _help(turn: Turn) -> None:
    """Two names in a row that lead to one handler are a command and its Indonesian alias."""
    basics.help_(
        turn, {name: alias for name, alias in pairwise(COMMANDS) if COMMANDS[name] == COMMANDS[alias]}
    )


def _table(routes: dict[Who, dict[str, Callable[..., object]]]) -> dict[str, Route]:
    return {
        name: Route(who, handler)
        for who, handlers in routes.items()
        for names, handler in handlers.items()
        for name in names.split()
    }


COMMANDS = _table(
    {
        Who.PUBLIC: {
            "start mulai": _start,
            "help bantuan": _help,
            "contests kontes": contests.contests,
            "results hasil": results.results_command,
            "template templat": contests.template_command,
            "verify verifikasi": verifying.verify,
            "subscribe langganan": basics.subscribe,
            "unsubscribe berhenti": basics.unsubscribe,
            "link": invitations.redeem,
        },
        Who.ANYONE: {
            "status": status.status,
            "report laporan": own_results.report,
            "certificate sertifikat": own_results.certificate,
            "appeal banding": appeals.appeal_command,
            "violation pelanggaran": violations.violation_command,
            "details data": details.resume,
            "privacy privasi": privacy.privacy,
            "language bahasa": basics.language,
            "cancel batal": basics.cancel,
            "id": basics.my_id,
        },
        Who.COMMITTEE: {
            "committee panitia": desk.committee,
            "dq diskualifikasi": shortcuts.disqualify_command,
            "reinstate pulihkan": shortcuts.reinstate_command,
        },
    }
)

BUTTONS = _table(
    {
        Who.PUBLIC: {
            "contests": contests.contests,
            "contest": contests.show_contest,
            "results": results.show_results,
        },
        Who.ANYONE: {
            "handout": contests.handout,
            "template": contests.template,
            "standings": results.standings,
            "download": results.download,
            "language": basics.set_language,
            "cancel": basics.cancel,
            "first_time": details.first_time,
            "redo": details.redo,
            "violation": violations.begin,
            "erase": privacy.erase,
        },
        Who.OWNER: {
            "advance": intake.advance,
            "upload_contest": intake.contest_chosen,
            "withdraw": intake.withdraw,
            "force": admission.force,
            "category": receipt.choose_category,
            "appeal": appeals.begin,
        },
        Who.COMMITTEE: {
            "committee": desk.committee,
            "desk": desk.desk,
            "setup": desk.setup,
            "dates": desk.dates,
            "rules_file": desk.rules_file,
            "design": desk.design,
            "announcements": desk.announcements,
            "new": opening.choose_model,
            "model": opening.ask_start,
            "open": opening.open_edition,
            "overview": overview.overview,
            "record": record.export_record,
            "entries": entries.entries,
            "find": entries.ask_search,
            "entry": entries.show_entry,
            "qsos": entries.lost_qsos,
            "upload": entries.send_upload,
            "personal": entries.personal,
            "queue": queue.queue,
            "case": queue.show_case,
            "case_upload": queue.case_upload,
            "retry": queue.retry_update,
            "people": invitations.people,
            "invite": invitations.invite,
            "unlink": invitations.unlink,
            "flyer": materials.flyer,
            "sample": materials.sample_certificate,
            "act": flow.begin,
            "decide": flow.decide,
            "settle": flow.settle,
            "proceed": flow.proceed,
            "pick": flow.value_picked,
            "reason": flow.reason_picked,
            "confirm": flow.confirm,
            "discard": flow.discard,
        },
    }
)

ANSWERS = _table(
    {
        Who.ANYONE: {
            "detail": details.answer,
            "violation": violations.report,
            "verify": verifying.verify,
        },
        Who.OWNER: {
            "upload_call": intake.call_given,
            "upload_name": intake.name_given,
            "upload_province": intake.province_given,
            "appeal": appeals.lodge,
        },
        Who.COMMITTEE: {
            "start": opening.start_given,
            "find": entries.search,
            "by_call": shortcuts.by_call,
            "value": flow.value_given,
            "reason": flow.reason_given,
        },
    }
)

DUES: dict[str, Callable[[Context, Due], None]] = {
    "start": schedule.started,
    "deadline_near": schedule.deadline_near,
    "last_call": schedule.deadline_near,
    "deadline": schedule.deadline_passed,
    "views": schedule.count_views,
    "preview": announcements.preview,
    "announce": announcements.announce,
    "held_up": announcements.held_up,
    "appeal_reminder": disqualifications.remind,
    "appeal_window": disqualifications.close_window,
    "erasure": retention.erase_expired,
}
