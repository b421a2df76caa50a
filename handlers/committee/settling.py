"""Settling a case: a second claim to a call is accepted, or the case is closed."""

from handlers.cases import close_cases, record
from handlers.committee.accounts import account, transfer
from handlers.committee.action import Action
from handlers.context import Stale
from handlers.participant.admission import enter, existing_entry, log_of
from handlers.wording import _
from scoring.catalogue import Wording, lines
from storage.entries import is_late
from storage.queues import rescore
from storage.tables import Case, Entry, Person, Upload, UploadState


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

    def message(self, *, accepted: bool) -> Wording:
        number = self.upload.id
        if accepted:
            decision = _("Receipt no. {number}, from the second account, is accepted.", number=number)
        else:
            decision = _("Receipt no. {number}, from the second account, is not accepted.", number=number)
        return self.ruling(self.upload.entrant, decision)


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
        return lines(effect, late, "", self.message(accepted=True))

    def apply(self) -> None:
        turn, upload, message = self.turn, self.upload, self.message(accepted=True)
        log = log_of(turn, upload)
        if (entry := existing_entry(turn, upload, log)) and entry.person_id != upload.person_id:
            turn.tell(entry, message)
            for earlier in self.db.all(Upload, entry_id=entry.id):
                earlier.state = UploadState.SET_ASIDE
        entry = enter(turn, upload, log, upload.person_id)
        transfer(self.db, entry, upload.person_id)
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
            return lines(_("The second account will be sent this:"), "", self.message(accepted=False))
        return _("Close this case with no action? Reason: {reason}", reason=self.reason)

    def apply(self) -> None:
        if self.case.kind == "contested":
            self.turn.say(self.upload.person_id, self.message(accepted=False), contest=self.contest)
            self.upload.state = UploadState.SET_ASIDE
        self.case.closed = True
        self.record(self.case.key)
