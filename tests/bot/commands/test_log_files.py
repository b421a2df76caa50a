import multiprocessing
from multiprocessing.connection import Connection

import pytest

from benchmarks.simulator import Contest
from bot.commands import log_files
from bot.practice.samples import sample_logs
from scoring.logs.log import Log
from scoring.rules.loading import parse_rules, rules_source
from tests.support.logs import picture

IMOTA = rules_source("imota-2024")


def summary(readings):
    return sorted(
        (name, log.entrant, log.qsos, [(problem.line, problem.text.render("id")) for problem in log.problems])
        if isinstance(log, Log)
        else (name, log.render("id"))
        for name, log in readings
    )


@pytest.fixture
def files(tmp_path):
    Contest(40, 4_000).write(tmp_path)
    (tmp_path / "photo.jpg").write_bytes(picture())
    return sorted((path.name, path) for path in tmp_path.iterdir())


@pytest.fixture
def alone_then_shared(monkeypatch):
    def read_alone(files, source):
        with log_files.reading(files, source) as readings:
            alone = summary(readings)
        monkeypatch.setattr(log_files, "_FILES_TO_SHARE", 1)
        monkeypatch.setattr(log_files.os, "cpu_count", lambda: 2)
        return alone

    return read_alone


def test_logs_cross_from_the_helper_unchanged(files, alone_then_shared, monkeypatch, tmp_path):
    source = rules_source("io86-2020").replace(
        'formats = ["spreadsheet"', 'formats = ["cabrillo", "spreadsheet"'
    )
    (tmp_path / "RXO.xlsx").write_bytes(sample_logs(parse_rules(source))["RXO.xlsx"])
    files = [*files[:3], files[-1], ("RXO.xlsx", tmp_path / "RXO.xlsx")]
    alone = alone_then_shared(files, source)
    assert [len(reading) for reading in alone].count(4) == 4
    monkeypatch.setattr(Connection, "poll", lambda _pipe: True)  # so that every file is the helper's
    with log_files.reading(files, source) as readings:
        assert summary(readings) == alone


def test_each_file_is_read_once_even_if_the_helper_dies(files, alone_then_shared, monkeypatch):
    alone, others = alone_then_shared(files, IMOTA), set(multiprocessing.active_children())
    monkeypatch.setattr(Connection, "poll", lambda _pipe: True)
    with log_files.reading(files, IMOTA) as readings:
        first = next(readings)
        for helper in set(multiprocessing.active_children()) - others:
            helper.kill()
        order = [first, *readings]
    assert summary(order) == alone
    assert [name for name, _log in order] != [name for name, _path in files]


def test_a_file_that_vanishes_is_an_error_and_not_a_missing_entry(files, alone_then_shared):
    alone_then_shared(files, IMOTA)
    files[0][1].unlink()
    with pytest.raises(FileNotFoundError), log_files.reading(files, IMOTA) as readings:
        list(readings)
