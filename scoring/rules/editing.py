"""Changes to a rules file that keep its comments and layout."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

import tomlkit

from scoring.rules.loading import parse_rules


def new_edition(source: str, contest_id: str | None, start: datetime | None) -> str:
    """The same contest under another id, with every date moved alike."""
    rules, document = parse_rules(source), tomlkit.parse(source)
    if start:
        for table, key in list(_dates(document)):
            table[key] = _toml_time(_plain(table[key]) + (start - rules.start))
        document["name"] = rules.name.replace(str(rules.start.year), str(start.year))
    document["id"] = contest_id or edition_id(rules.id, start or rules.start)
    return tomlkit.dumps(document)


def edition_id(contest_id: str, start: datetime) -> str:
    return f"{re.sub(r'-[0-9]{4}(-[0-9]+)?$', '', contest_id)[:30]}-{start.year}"


def _dates(table: Any) -> Iterator[tuple[Any, str | int]]:
    for key in list(table) if isinstance(table, dict) else range(len(table)):
        if isinstance(table[key], datetime):
            yield table, key
        elif isinstance(table[key], dict | list):
            yield from _dates(table[key])


def _plain(at: datetime) -> datetime:
    return datetime.fromisoformat(at.isoformat())


def _toml_time(at: datetime) -> Any:
    return tomlkit.datetime(f"{at.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}")


def with_date(source: str, key: str, at: datetime) -> str:
    """`key` is start, end, deadline, views_at, or an announcement's kind."""
    document: Any = tomlkit.parse(source)
    if key in ("start", "end", "deadline"):
        document[key] = _toml_time(at)
    elif key == "views_at":
        document["video"][key] = _toml_time(at)
    elif listed := [table for table in document.get("announcements", ()) if table["kind"] == key]:
        listed[0]["at"] = _toml_time(at)
    else:
        document.setdefault("announcements", tomlkit.aot()).append({"kind": key, "at": _toml_time(at)})
    return tomlkit.dumps(document)


def with_name(source: str, name: str) -> str:
    document = tomlkit.parse(source)
    document["name"] = name[-100:]
    return tomlkit.dumps(document)


def with_roster(source: str, calls: Sequence[str]) -> str:
    document = tomlkit.parse(source)
    document["checklog_roster"] = list(calls)
    return tomlkit.dumps(document)


def with_beacon_texts(source: str, texts: Sequence[str]) -> str:
    document = tomlkit.parse(source)
    document.setdefault("listening", tomlkit.table())["beacon_texts"] = list(texts)
    return tomlkit.dumps(document)


def with_bonus_calls(source: str, bonuses: dict[str, int]) -> str:
    """Replaces the rules that name calls. Examples about a call whose value changes go with them."""
    rules = parse_rules(source)
    document: Any = tomlkit.parse(source)
    before = {call: rule.value for rule in reversed(rules.points) for call in rule.worked}
    changed = {call for call, _value in before.items() ^ bonuses.items()}
    tables = document["points"]
    for at in reversed(range(len(tables))):
        if rules.points[at].worked:
            tables[at]["worked"] = [c for c in rules.points[at].worked if c not in changed]
            if not tables[at]["worked"]:
                del tables[at]
    for value in sorted({bonuses[call] for call in changed if call in bonuses}):
        calls = [call for call in bonuses if call in changed and bonuses[call] == value]
        tables.insert(0, tomlkit.item({"worked": calls, "value": value}))
    for at, example in reversed(list(enumerate(rules.examples))):
        if any({qso.call, qso.other_call} & changed for qso in example.qsos):
            del document["examples"][at]
    return tomlkit.dumps(document)
