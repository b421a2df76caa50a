"""Erasure is always due at some time, and the sender alone paces the outbox."""

from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.execute(
        "INSERT INTO due (kind, topic, at, note, on_hold, done) "
        "SELECT 'erasure', '', '1970-01-01 00:00:00.000000', '', 0, 0 "
        "WHERE NOT EXISTS (SELECT 1 FROM due WHERE kind = 'erasure')"
    )
    with op.batch_alter_table("outbox", table_kwargs={"sqlite_autoincrement": True}) as outbox:
        outbox.drop_column("not_before")
