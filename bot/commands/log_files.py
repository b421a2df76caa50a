"""Finding log files and reading them, on two cores when there are enough to pay for it."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from subprocess import PIPE

from msgspec.structs import astuple

from bot.errors import OperatorError
from scoring.batch import Reading, read_files
from scoring.logs.limits import read_bounded
from scoring.logs.log import Log, Qso
from scoring.logs.reader import Vocabulary
from scoring.rules.loading import parse_rules

_FILES_TO_SHARE = 300
_HEAD_START = 40  # files to read while the helper starts
_OUR_TURN = 4  # after those, one file in so many: then neither process waits for the other
_REQUIRED_FIELDS = len(Qso.__struct_fields__) - len(Qso.__struct_defaults__)


def files_in(paths: list[Path]) -> list[tuple[str, Path]]:
    """Each file once, by its bare name unless two share one. Hidden files are left out."""
    found: dict[str, Path] = {}
    for path in paths:
        if not path.is_dir():
            found[os.path.normcase(path.absolute())] = path
        for folder, subfolders, names in os.walk(path):
            subfolders[:] = [name for name in subfolders if not name.startswith(".")]
            for file in (Path(folder, name) for name in names if not name.startswith(".")):
                found[os.path.normcase(file.absolute())] = file
    bare = len({file.name for file in found.values()}) == len(found)
    return sorted((file.name if bare else file.as_posix(), file) for file in found.values())


def _read(files: list[tuple[str, Path]], rules_source: str) -> Iterator[Reading]:
    return read_files(
        ((name, read_bounded(path)) for name, path in files), Vocabulary(parse_rules(rules_source))
    )


def read_all(files: list[tuple[str, Path]], rules_source: str) -> Iterator[Reading]:
    """With many files, a second process reads most of them while this one scores what has come."""
    if len(files) < _FILES_TO_SHARE or (os.cpu_count() or 1) < 2:
        yield from _read(files, rules_source)
        return
    shared = [file for at, file in enumerate(files) if at >= _HEAD_START and at % _OUR_TURN]
    ours = _read(
        [file for at, file in enumerate(files) if at < _HEAD_START or not at % _OUR_TURN], rules_source
    )
    with subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=PIPE, stdout=PIPE) as helper:
        assert helper.stdin and helper.stdout
        with helper.stdin:
            pickle.dump((shared, rules_source), helper.stdin)
        theirs = pickle.Unpickler(helper.stdout)
        for at in range(len(files)):
            yield next(ours) if at < _HEAD_START or not at % _OUR_TURN else _receive(theirs)


def _receive(theirs: pickle.Unpickler) -> Reading:
    try:
        name, log, columns = theirs.load()
    except (EOFError, pickle.UnpicklingError):
        raise OperatorError("Reading the logs failed, so nothing was scored.") from None
    if columns:
        log.qsos = list(map(Qso, *columns))
    for column in columns:
        column.clear()
    return name, log


def _help() -> None:
    """QSOs travel as columns, through one pickler, which sends each repeated call or exchange only once."""
    gc.disable()
    with os.fdopen(sys.stdout.fileno(), "wb") as pipe:
        pickler = pickle.Pickler(pipe)
        for name, log in _read(*pickle.load(sys.stdin.buffer)):
            columns = []
            if isinstance(log, Log):
                columns, log.qsos = list(map(list, zip(*map(astuple, log.qsos), strict=True))), []
                while len(columns) > _REQUIRED_FIELDS and not any(columns[-1]):
                    columns.pop()
            pickler.dump((name, log, columns))
            for column in columns:
                column.clear()  # the pickler remembers all that it has sent


if __name__ == "__main__":
    _help()
