"""The four queues: updates in, messages out, jobs and due times."""

from datetime import datetime

from sqlalchemy import bindparam, func, or_, update
from sqlmodel import col, select

from storage.records import Records
from storage.tables import Contest, Due, Inbox, Job, Outbox, Subscription

# Built once: it runs for every message sent, and building it costs more than running it.
_HEADS = select(func.min(Outbox.id)).filter_by(state="waiting", broadcast=bindparam("broadcast"))
_NEXT_MESSAGE = (
    select(Outbox)
    .where(
        col(Outbox.id).in_(_HEADS.group_by(col(Outbox.chat_id))),
        col(Outbox.chat_id).not_in(bindparam("skipping", expanding=True)),
    )
    .order_by(col(Outbox.id))
    .limit(1)
)


def waiting_senders(records: Records) -> list[int]:
    query = select(Inbox.sender_id).where(Inbox.state == "waiting").order_by(col(Inbox.id))
    return list(dict.fromkeys(records.session.exec(query)))


def next_update(records: Records, sender_id: int) -> Inbox | None:
    query = select(Inbox).filter_by(state="waiting", sender_id=sender_id).order_by(col(Inbox.id)).limit(1)
    return records.session.exec(query).first()


def oldest_waiting_update(records: Records) -> datetime | None:
    query = select(Inbox.sent_at).where(Inbox.state == "waiting").order_by(col(Inbox.sent_at)).limit(1)
    return records.session.exec(query).first()


def next_message(records: Records, *, broadcast: bool, skipping: set[int]) -> Outbox | None:
    """The oldest message that is first in line for its chat, so that each chat keeps its order."""
    given = {"broadcast": broadcast, "skipping": list(skipping)}
    return records.session.exec(_NEXT_MESSAGE, params=given).first()


def move_chat(records: Records, old: int, new: int) -> None:
    for table, column in ((Outbox, "chat_id"), (Subscription, "chat_id"), (Contest, "committee_chat")):
        records.session.exec(update(table).filter_by(**{column: old}).values({column: new}))


def queue_job(records: Records, kind: str, contest_id: int | None, topic: object = "") -> None:
    """Jobs for the same thing coalesce."""
    if not records.last(Job, kind=kind, contest_id=contest_id, topic=str(topic)):
        records.add(Job(kind=kind, contest_id=contest_id, topic=str(topic)))


def rescore(records: Records, contest: Contest) -> None:
    contest.version += 1
    queue_job(records, "score", contest.id)


def ready_jobs(records: Records, now: datetime) -> list[Job]:
    jobs = records.all(Job, or_(col(Job.not_before).is_(None), col(Job.not_before) <= now))
    # Rescoring never runs dry on deadline night, so it must not stand in the way.
    return sorted(jobs, key=lambda job: job.kind == "score")


def set_due(records: Records, kind: str, contest_id: int | None, at: datetime, topic: object = "") -> Due:
    due = records.last(Due, kind=kind, contest_id=contest_id, topic=str(topic))
    if not due:
        return records.add(Due(kind=kind, contest_id=contest_id, topic=str(topic), at=at))
    due.at, due.done = at, False
    return due


def coming_announcement(records: Records, contest_id: int | None, kind: str) -> Due | None:
    """One that has a date and has not gone out, whether or not it is on hold."""
    return records.last(Due, kind="announce", contest_id=contest_id, topic=kind, done=False)


def due_by(records: Records, horizon: datetime) -> list[Due]:
    """In order of time, but announcements last: what they wait for may be among the rest."""
    dues = records.all(Due, Due.at <= horizon, done=False)
    return sorted(dues, key=lambda due: (due.kind == "announce", due.at))
