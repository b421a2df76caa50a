"""Jobs in three parts: read the inputs, do the slow work elsewhere, store the outcome."""

from collections.abc import Callable
from datetime import timedelta
from functools import partial
from typing import Any, NamedTuple

from handlers.committee.materials import design_of
from handlers.context import Context
from handlers.participant.videos import VideoFacts, take_facts
from handlers.timeline import computing
from handlers.timeline.announcements import obstacle, released
from handlers.timeline.papers import Edition, Papers, prepare
from handlers.timeline.publication import publish
from handlers.timeline.rescoring import inputs_of, keep_scoring, show_comparison
from handlers.wording import _
from storage import erasure
from storage.entries import counting_in
from storage.tables import Contest, Draft, Due, Job, Publication, Upload

LookUpVideos = Callable[[list[str]], dict[str, VideoFacts]]
_ALERT_AFTER = 3
_LONGEST_WAIT = timedelta(minutes=30)


class Plan(NamedTuple):
    work: Callable[[], Any]
    finish: Callable[[Context, Any], bool | None] = lambda _ctx, _outcome: None  # True: do it again
    heavy: bool = False  # needs a core: run it in another process


def plan(ctx: Context, job: Job, look_up: LookUpVideos | None) -> Plan:
    match job.kind:
        case "score":
            return _score(ctx, ctx.contest_of(job))
        case "preview":
            return _preview(ctx, ctx.db.one(Draft, int(job.topic)))
        case "publish":
            return _publish(ctx, ctx.contest_of(job), job.topic)
        case "video" | "views" if look_up:
            return _videos(ctx, job, look_up)
        case "scrub":
            return Plan(partial(erasure.scrub, ctx.store, int(job.topic)))
        case "shred":
            return Plan(partial(erasure.shred, ctx.store, job.topic))
    return Plan(lambda: None)  # a video job from when there was a YouTube key


def _score(ctx: Context, contest: Contest) -> Plan:
    version, last = contest.version, ctx.db.last(Publication, contest_id=contest.id)

    def finish(ctx: Context, scoring: computing.Scoring) -> bool:
        current = ctx.contest_of(contest)
        keep_scoring(ctx, current, version, scoring)
        return current.version != version

    return Plan(
        partial(computing.score, inputs_of(ctx, contest), last.snapshot if last else None), finish, heavy=True
    )


def _preview(ctx: Context, draft: Draft) -> Plan:
    contest = ctx.contest_of(draft)
    now = inputs_of(ctx, contest)
    proposed = inputs_of(ctx, contest, draft.value)
    work = partial(computing.compare, now, proposed, ctx.language_of(draft.person_id))
    return Plan(
        work, lambda ctx, changes: show_comparison(ctx, ctx.db.one(Draft, draft.id), changes), heavy=True
    )


def _publish(ctx: Context, contest: Contest, kind: str) -> Plan:
    def pending(ctx: Context) -> Due | None:
        due = released(ctx, contest, kind)
        return due if due and due.at <= ctx.now else None

    due, version = pending(ctx), contest.version
    if not due:
        return Plan(lambda: None)
    revision = ctx.db.count(Publication, contest_id=contest.id, kind=kind)

    def finish(ctx: Context, papers: Papers) -> None:
        """If anything changed meanwhile, the announcement is still due and the next tick starts again."""
        current, due = ctx.contest_of(contest), pending(ctx)
        if (
            due
            and current.version == version
            and not obstacle(ctx, current)
            and not (kind == "raw" and current.final_at)
        ):
            publish(ctx, current, due, revision, papers)

    edition = Edition(kind == "raw", revision, due.note if revision else "", design_of(ctx, contest))
    return Plan(partial(prepare, inputs_of(ctx, contest), edition), finish, heavy=True)


def _videos(ctx: Context, job: Job, look_up: LookUpVideos) -> Plan:
    contest, counting_views = ctx.contest_of(job), job.kind == "views"
    if counting_views:
        uploads = [
            upload for _entry, (upload, _late) in counting_in(ctx.db, contest, contest.rules) if upload.video
        ]
    else:
        uploads = [ctx.db.one(Upload, int(job.topic))]

    def finish(ctx: Context, facts: dict[str, VideoFacts]) -> None:
        for upload in () if ctx.contest_of(contest).final_at else uploads:
            take_facts(
                ctx,
                ctx.db.one(Upload, upload.id),
                facts.get(upload.video["id"]),
                counting_views=counting_views,
            )

    return Plan(partial(look_up, [upload.video["id"] for upload in uploads]), finish)


def failed(ctx: Context, job: Job, error: Exception) -> None:
    """A job is never dropped, but for a preview, whose asker is waiting."""
    job.attempts += 1
    job.not_before = ctx.now + min(_LONGEST_WAIT, timedelta(seconds=5 * 2 ** min(job.attempts, 10)))
    cause = str(error) if isinstance(error, computing.UnreadableLog) else type(error).__name__
    if job.kind == "preview":
        text = _(
            "The logs cannot be scored under those rules ({cause}), so nothing was changed.", cause=cause
        )
        ctx.say(ctx.db.one(Draft, int(job.topic)).person_id, text)
        ctx.db.delete(job)
    elif job.attempts == _ALERT_AFTER and job.contest_id:
        contest = ctx.contest_of(job)
        if job.kind in ("video", "views"):
            text = _(
                "YouTube does not answer for {contest}. I keep trying; "
                "you can also enter length and views yourself.",
                contest=contest.rules.name,
            )
        else:
            text = _(
                "Scoring of {contest} keeps failing ({cause}). No log is lost. "
                "Please tell the bot's operator.",
                contest=contest.rules.name,
                cause=cause,
            )
        if not ctx.db.count(Job, Job.attempts > _ALERT_AFTER, kind=job.kind, contest_id=contest.id):
            ctx.alert(contest, text)
