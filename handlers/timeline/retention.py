"""Erasing personal details once they are no longer needed."""

from datetime import timedelta

from handlers.context import Context
from storage.erasure import erase_contest, erase_details, erase_strays
from storage.tables import Contest, Due, Entry, Person

_EVERY = timedelta(hours=1)


def erase_expired(ctx: Context, due: Due) -> None:
    expired = ctx.now - timedelta(days=ctx.setup.retention_days)
    for contest in ctx.db.all(Contest, erased=False):
        if contest.final_at and contest.final_at <= expired:
            erase_contest(ctx.db, contest)
            for entry in ctx.db.all(Entry, contest_id=contest.id):
                person = ctx.db.get(Person, entry.person_id)
                if person and not _still_needed(ctx, person):
                    erase_details(ctx.db, person)
    erase_strays(ctx.db, expired)
    due.at, due.done = ctx.now + _EVERY, False


def _still_needed(ctx: Context, person: Person) -> bool:
    contests = ((ctx.contest_of(entry), entry.kind) for entry in ctx.db.all(Entry, person_id=person.id))
    return any(not contest.erased and contest.rules.details.get(kind) for contest, kind in contests)
