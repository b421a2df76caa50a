"""Every table. A change here needs a migration; docs/architecture.md says how."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, BigInteger, Index, String, UniqueConstraint
from sqlmodel import Field, SQLModel

from scoring.rules.loading import parse_rules
from scoring.rules.schema import Kind, Rules


def _telegram_id(**options: Any) -> Any:
    return Field(sa_type=BigInteger, **options)


def _json(empty: type) -> Any:
    """Changes inside the value are not noticed: always assign a new one."""
    return Field(sa_type=JSON, default_factory=empty)


def _word(default: str) -> Any:
    return Field(sa_type=String, default=default)


class Row(SQLModel):
    id: int = Field(default=None, primary_key=True)


class Person(SQLModel, table=True):
    id: int = _telegram_id(primary_key=True)
    name: str
    language: str
    question: list[str] = _json(list)  # the step that the next message answers, and its arguments
    details: dict[str, str] = _json(dict)


class Holder(SQLModel, table=True):
    call: str = Field(primary_key=True)
    person_id: int = _telegram_id(foreign_key="person.id")


class Arrival(Row, table=True):
    """Every file that anyone sent, whatever became of it, so that none escapes erasure."""

    person_id: int = _telegram_id(index=True)
    file: str
    at: datetime


class Document(Row, table=True):
    person_id: int = _telegram_id(foreign_key="person.id", index=True)
    kind: str  # a detail of the rules file, or "appeal"
    file: str
    name: str
    album: str = ""
    disqualification_id: int | None = Field(default=None, foreign_key="disqualification.id")


class Contest(Row, table=True):
    slug: str = Field(unique=True)
    rules_source: str
    opened_at: datetime
    country_file: str | None = None  # fixed by the first entry
    version: int = 0  # counts the changes that call for rescoring
    committee_chat: int | None = _telegram_id(default=None)
    attachments: dict[str, list[str]] = _json(dict)  # by kind: the file and its name
    signatories: list[list[str]] = _json(list)
    final_at: datetime | None = None
    erased: bool = False

    @property
    def contest_id(self) -> int:
        return self.id

    @property
    def rules(self) -> Rules:
        return parse_rules(self.rules_source)


class ContestRow(Row):
    contest_id: int = Field(foreign_key="contest.id", index=True)


class Member(ContestRow, table=True):
    person_id: int = _telegram_id(foreign_key="person.id")


class Invitation(ContestRow, table=True):
    token: str = Field(unique=True)
    purpose: str  # "member", "committee" (a group) or "results" (a group or channel)
    inviter_id: int = _telegram_id()
    expires_at: datetime
    used: bool = False


class Subscription(Row, table=True):
    chat_id: int = _telegram_id(index=True)
    contest_id: int | None = Field(default=None, foreign_key="contest.id")  # None: every contest
    title: str = ""


class Entry(ContestRow, table=True):
    __table_args__ = (UniqueConstraint("contest_id", "key"),)

    key: str
    kind: Kind = _word("qso")
    entrant: str
    person_id: int | None = _telegram_id(default=None, foreign_key="person.id", index=True)
    name: str = ""
    category: str | None = None  # the entrant's own answer
    first_time: bool = False
    extended_to: datetime | None = None

    @property
    def label(self) -> str:
        """One person may enter both as a listener and with a video."""
        return self.entrant if self.kind == "qso" else f"{self.entrant} ({self.kind.upper()})"


class UploadState(StrEnum):
    ASKING = "asking"  # stored; waits for the sender's answer
    HELD = "held"  # waits for the committee
    ACCEPTED = "accepted"
    FORCED = "forced"  # sent again after the deadline, and confirmed
    SET_ASIDE = "set_aside"


class Upload(Row, table=True):
    """One version of a log or video. Its id is the receipt number."""

    person_id: int = _telegram_id(foreign_key="person.id", index=True)
    sent_at: datetime
    state: UploadState = _word(UploadState.ASKING)
    file: str | None = None
    file_name: str = ""
    caption: str = ""
    video: dict[str, Any] = _json(dict)
    contest_id: int | None = Field(default=None, foreign_key="contest.id", index=True)
    entry_id: int | None = Field(default=None, foreign_key="entry.id", index=True)
    entrant: str = ""
    province: str = ""
    erased: bool = False


class Decision(ContestRow, table=True):
    """Append-only: triggers refuse every update and delete."""

    entry_id: int | None = Field(default=None, foreign_key="entry.id")
    kind: str
    value: str
    reason: str
    person_id: int = _telegram_id()
    person_name: str
    at: datetime


class Stage(StrEnum):
    NOTIFYING = "notifying"
    OPEN = "open"
    APPEALED = "appealed"
    FINAL = "final"
    LIFTED = "lifted"


class Disqualification(ContestRow, table=True):
    entry_id: int = Field(foreign_key="entry.id")
    reason: str
    stage: Stage = _word(Stage.NOTIFYING)
    window_closes: datetime | None = None
    appeal: str = ""

    @property
    def is_unsettled(self) -> bool:
        return self.stage not in (Stage.FINAL, Stage.LIFTED)


class Case(ContestRow, table=True):
    """Something that needs a person. Its key keeps it from being raised twice."""

    __table_args__ = (UniqueConstraint("contest_id", "key"), {"sqlite_autoincrement": True})

    key: str
    kind: str
    entry_id: int | None = Field(default=None, foreign_key="entry.id")
    subject_id: int | None = _telegram_id(default=None)  # an upload, disqualification, update or reporter
    text: str = ""
    closed: bool = False


class Draft(ContestRow, table=True):
    """A committee action on its way to confirmation."""

    person_id: int = _telegram_id()
    action: str
    entry_id: int | None = Field(default=None, foreign_key="entry.id")
    case_id: int | None = None
    topic: str = ""
    value: str | None = None
    reason: str | None = None
    after_decision: int = 0  # the latest decision on the same subject when this began
    previewed: bool = False
    used: bool = False


class Standing(ContestRow, table=True):
    """The latest scoring, for the committee's eyes."""

    version: int
    snapshot: bytes


class Publication(ContestRow, table=True):
    kind: str
    revision: int
    at: datetime
    snapshot: str  # a file
    files: dict[str, str] = _json(dict)  # by language and name: "id/results.png"


class Certificate(Row, table=True):
    code: str = Field(index=True)
    publication_id: int = Field(foreign_key="publication.id")
    entry_id: int = Field(foreign_key="entry.id", index=True)
    file: str


class Due(Row, table=True):
    kind: str
    contest_id: int | None = Field(default=None, foreign_key="contest.id")
    topic: str = ""
    at: datetime
    note: str = ""
    on_hold: bool = False
    done: bool = Field(default=False, index=True)


class Job(Row, table=True):
    kind: str
    contest_id: int | None = Field(default=None, foreign_key="contest.id")
    topic: str = ""
    not_before: datetime | None = None
    attempts: int = 0


class Inbox(Row, table=True):
    key: str = Field(unique=True)
    sender_id: int = _telegram_id()
    sent_at: datetime
    message: str  # emptied once handled
    state: str = Field(default="waiting", index=True)  # then "done" or "parked"


class Outbox(Row, table=True):
    __table_args__ = (
        Index("ix_outbox_queue", "state", "broadcast", "chat_id"),
        {"sqlite_autoincrement": True},
    )

    chat_id: int = _telegram_id()
    text: str
    buttons: list[list[list[str]]] = _json(list)  # rows of label and data
    file_name: str = ""
    file: str | None = None  # in the file store
    content: bytes | None = None  # or made for this message alone
    is_photo: bool = False
    replaces: int | None = None  # a message to edit
    broadcast: bool = False
    contest_id: int | None = Field(default=None, foreign_key="contest.id")
    notice_of: int | None = Field(default=None, foreign_key="disqualification.id")
    about_person: int | None = _telegram_id(default=None)  # whose details it shows
    state: str = "waiting"  # or "failed"; a delivered row is deleted
    queued_at: datetime
    attempts: int = 0


class Fact(SQLModel, table=True):
    """What the process notes for itself, such as when it last reached Telegram."""

    name: str = Field(primary_key=True)
    value: str
