"""The tables, inside one transaction."""

from typing import Any, TypeVar

from sqlalchemy import func, inspect
from sqlmodel import Session, SQLModel, select
from sqlmodel.sql.expression import SelectOfScalar

from storage.tables import Fact

Table = TypeVar("Table", bound=SQLModel)


class Records:
    """Keyword arguments are columns that must be equal. Rows come oldest first."""

    def __init__(self, session: Session) -> None:
        self.session = session

    def add(self, row: Table) -> Table:
        self.session.add(row)
        self.session.flush()
        return row

    def delete(self, *rows: SQLModel) -> None:
        for row in rows:
            self.session.delete(row)

    def get(self, table: type[Table], key: int | str | None) -> Table | None:
        return None if key is None else self.session.get(table, key)

    def one(self, table: type[Table], key: int | str | None) -> Table:
        return self.session.get_one(table, key)

    def all(self, table: type[Table], *conditions: Any, **equal: object) -> list[Table]:
        return list(self.session.exec(self._select(table, conditions, equal).order_by(_key(table))))

    def last(self, table: type[Table], *conditions: Any, **equal: object) -> Table | None:
        query = self._select(table, conditions, equal).order_by(_key(table).desc()).limit(1)
        return self.session.exec(query).first()

    def count(self, table: type[Table], *conditions: Any, **equal: object) -> int:
        rows = self._select(table, conditions, equal).subquery()
        return self.session.exec(select(func.count()).select_from(rows)).one()

    def fact(self, name: str) -> str:
        fact = self.get(Fact, name)
        return fact.value if fact else ""

    def note(self, name: str, value: str) -> None:
        self.session.merge(Fact(name=name, value=value))

    def _select(self, table: type[Table], conditions: Any, equal: dict[str, object]) -> SelectOfScalar[Table]:
        return select(table).where(*conditions).filter_by(**equal)


def _key(table: type[SQLModel]) -> Any:
    return inspect(table, raiseerr=True).primary_key[0]
