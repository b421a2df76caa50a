"""score: a whole contest from files, with no bot and no database."""

import gc
from collections.abc import Iterator
from pathlib import Path

from bot.commands.log_files import files_in, read_all
from bot.commands.output import print_results, progress, write_documents
from bot.errors import OperatorError
from scoring.adjudication import adjudicate
from scoring.batch import Reading, entries_from
from scoring.catalogue import Wording, render
from scoring.radio.countries import BUNDLED_FILE, load_countries
from scoring.rules.examples import open_rules
from scoring.rules.loading import rules_source


def score(
    rules_name: str,
    paths: list[Path],
    country_file: Path | None,
    out: Path | None,
    language: str | None,
    *,
    as_json: bool,
    certificates: bool,
) -> bool:
    countries, source = load_countries(country_file or BUNDLED_FILE), rules_source(rules_name)
    rules, files = open_rules(source, countries), files_in(paths)
    if not files:
        raise OperatorError("There are no files to score there.")
    gc.disable()  # millions of objects that all live to the end: collecting them only costs time
    refused: list[tuple[str, Wording]] = []
    with progress("Scoring", 2 * len(files)) as advance:

        def readings() -> Iterator[Reading]:
            for reading in read_all(files, source):
                yield reading
                advance()

        results = adjudicate(source, entries_from(readings(), refused), countries, advance)
    gc.freeze()
    gc.enable()
    rejected = sorted((name, render(reason, language or "en")) for name, reason in refused)
    if out and results.entries:
        from scoring.reports.certificate import Design

        write_documents(
            results, out, language or rules.language, Design() if certificates else None, rejected
        )
    print_results(results, rejected, language or "en", as_json=as_json)
    return bool(results.entries)
