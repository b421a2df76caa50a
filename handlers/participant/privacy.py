"""/privacy: what is kept, and erasure on request."""

from handlers.context import Turn
from handlers.messages import button
from handlers.wording import _
from storage.backups import KEPT_FOR
from storage.erasure import erase_details, erase_upload
from storage.tables import Upload


def privacy(turn: Turn) -> None:
    text = _(
        "What is kept about you\n\n"
        "Public, and kept for good: your call, name, category, score and awards.\n"
        "Kept for good, not public: your QSOs, and your Telegram name and id.\n"
        "For the committee only: your address, e-mail, phone number and documents, also those in a log's "
        "header. "
        "These are erased {days} days after the results are final, and leave the backups {backup_days} "
        "days later.",
        days=turn.setup.retention_days,
        backup_days=KEPT_FOR.days,
    )
    turn.reply(text, [button(_("Erase my details now"), "erase", 0)])


def erase(turn: Turn, confirmed: int) -> None:
    if not confirmed:
        text = _(
            "Erase your address, e-mail, phone number and documents? Your entries and scores stay. "
            "A contest that is still running may need these details again."
        )
        turn.reply(text, [button(_("Confirm"), "erase", 1), button(_("Cancel"), "cancel")])
        return
    erase_details(turn.db, turn.person)
    uploads = turn.db.all(Upload, person_id=turn.person.id)
    uploads += [upload for entry in turn.my_entries() for upload in turn.db.all(Upload, entry_id=entry.id)]
    for upload in uploads:
        erase_upload(turn.db, upload)
    turn.reply(_("Your details and documents are erased."))
