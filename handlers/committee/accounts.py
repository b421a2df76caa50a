"""Actions on who is who: a call's owner, a second claim to it, a closed case, a member's seat."""

from handlers import typed
from handlers.cases import close_cases, record
from handlers.committee.action import Action
from handlers.committee.decisions import EntryDecision
from handlers.context import Buttons, Stale
from handlers.participant.admission import enter, existing_entry, log_of
from handlers.wording import _
from scoring.catalogue import Refusal, Wording, lines
from storage.entries import is_late
from storage.queues import rescore
from storage.tables import Case, Entry, Holder, Member, Person, Upload, UploadState


def account(person: Person) -> str:
    return f"{person.name} ({person.id})"


def _transfer(action: Action, entry: Entry, person_id: int) -> None:
    entry.person_id = person_id
    if entry.kind == "qso":
        action.db.session.merge(Holder(call=entry.key, person_id=person_id))


class HandOver(EntryDecision):
    label = _("Hand to another account")

    def check(self) -> None:
        if self.entry.kind != "qso":
            raise Stale

    def question(self) -> tuple[Wording, Buttons]:
        return _("Type the new account's Telegram id. Its owner gets it by sending /id to this bot."), ()

    def parse(self) -> str:
        person = self.db.get(Person, typed.number(self.turn.text))
        if not person or person.id == self.entry.person_id:
            raise Refusal(
                _("No other account with that id has written to this bot. Ask its owner to send /id.")
            )
        return str(person.id)

    def preview(self) -> Wording:
        new = account(self.db.one(Person, int(self.value)))
        return lines(
            _(
                "{entrant} goes to {account}. Both accounts will be sent this:",
                entrant=self.entry.entrant,
                account=new,
            ),
            "",
            self.message(),
        )

    def apply(self) -> None:
        super().apply()
        _transfer(self, self.entry, int(self.value))
        self.turn.tell(self.entry, self.message())


class _OnCase(Action):
    @property
    def case(self) -> Case:
        case = self.db.get(Case, self.draft.case_id)
        if not case:
            raise Stale
        return case

    @property
    def upload(self) -> Upload:
        upload = self.db.get(Upload, self.case.subject_id) if self.case.kind == "contested" else None
        if not upload or upload.state != UploadState.HELD:
            raise Stale
        return upload

    def ruling(self, accepted: bool) -> Wording:
        return _(
            "Committee decision: {entrant}, {contest}\n\n{decision}\nReason: {reason}",
            entrant=self.upload.entrant,
            contest=self.rules.name,
            decision=_("Receipt no. {number}, from the second account, is accepted.", number=self.upload.id)
            if accepted
            else _("Receipt no. {number}, from the second account, is not accepted.", number=self.upload.id),
            reason=self.reason,
        )


class AcceptClaim(_OnCase):
    label = _("Accept the second account")

    def preview(self) -> Wording:
        upload = self.upload
        entry = self.db.get(Entry, self.case.entry_id)
        late = _("⚠ That log was sent after the deadline.") if is_late(upload, entry, self.rules) else None
        effect = _(
            "{entrant} goes to {account}, and receipt no. {number} takes the place of any earlier one. "
            "This will be sent:",
            entrant=upload.entrant,
            account=account(self.db.one(Person, upload.person_id)),
            number=upload.id,
        )
        return lines(effect, late, "", self.ruling(accepted=True))

    def apply(self) -> None:
        turn, upload, message = self.turn, self.upload, self.ruling(accepted=True)
        log = log_of(turn, upload)
        if (entry := existing_entry(turn, upload, log)) and entry.person_id != upload.person_id:
            turn.tell(entry, message)
            for earlier in self.db.all(Upload, entry_id=entry.id):
                earlier.state = UploadState.SET_ASIDE
        entry = enter(turn, upload, log, upload.person_id)
        _transfer(self, entry, upload.person_id)
        close_cases(turn, upload.id, "contested")
        record(turn, self.contest, "hand_over", str(upload.person_id), self.reason, entry.id)
        turn.tell(entry, lines(message, "/status"))
        rescore(self.db, self.contest)


class DismissCase(_OnCase):
    label = _("Close the case")

    def check(self) -> None:
        if self.case.kind in ("appeal", "notice"):
            raise Stale

    def ready_reasons(self) -> tuple[Wording, ...]:
        return () if self.case.kind == "contested" else (_("Checked; nothing is wrong"),)

    def preview(self) -> Wording:
        if self.case.kind == "contested":
            return lines(_("The second account will be sent this:"), "", self.ruling(accepted=False))
        return _("Close this case with no action? Reason: {reason}", reason=self.reason)

    def apply(self) -> None:
        if self.case.kind == "contested":
            self.turn.say(self.upload.person_id, self.ruling(accepted=False), contest=self.contest)
            self.upload.state = UploadState.SET_ASIDE
        self.case.closed = True
        self.record(self.case.key)


class RemoveMember(Action):
    label = _("Remove a member")

    @property
    def member(self) -> Member:
        found = [
            m for m in self.db.all(Member, contest_id=self.contest.id) if str(m.person_id) == self.draft.topic
        ]
        if not found:
            raise Stale
        return found[0]

    def check(self) -> None:
        if self.turn.committee(self.contest) == {self.member.person_id}:
            raise Refusal(_("A committee cannot be left empty. Invite another member first."))

    def preview(self) -> Wording:
        name = account(self.db.one(Person, self.member.person_id))
        return _("Remove {name} from the committee of {contest}?", name=name, contest=self.rules.name)

    def apply(self) -> None:
        text = _(
            "You are no longer on the committee of {contest}. Reason: {reason}",
            contest=self.rules.name,
            reason=self.reason,
        )
        self.turn.say(self.member.person_id, text, contest=self.contest)
        self.db.delete(self.member)
        self.record(self.draft.topic)
