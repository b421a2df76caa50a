"""check, score and lookup: they need no bot and no database."""

import gc
from collections.abc import Iterator
from pathlib import Path

from bot.commands.log_files import files_in, read_all, read_bounded
from bot.commands.output import print_json, print_results, progress, write_documents
from bot.errors import OperatorError
from scoring.adjudication import adjudicate
from scoring.batch import Reading, entries_from
from scoring.catalogue import Refusal, Wording, bullet, join, lines, render
from scoring.logs.reader import Vocabulary
from scoring.logs.reading import read_log
from scoring.radio.calls import normalise_call
from scoring.radio.countries import BUNDLED_FILE, load_countries
from scoring.reports.receipt import log_figures, refusal_json, review_json
from scoring.review import review_log
from scoring.rules.examples import open_rules
from scoring.rules.loading import rules_source


def check(rules_name: str, file: Path, country_file: Path | None, language: str, *, as_json: bool) -> bool:
    countries = load_countries(country_file or BUNDLED_FILE)
    rules = open_rules(rules_source(rules_name), countries)
    try:
        log = read_log(read_bounded(file), Vocabulary(rules), file.name)
    except Refusal as refusal:
        if not as_json:
            raise
        print_json(refusal_json(refusal.reason, language))
        return False
    review = review_log(log, rules, countries)
    if as_json:
        print_json(review_json(review, language))
    else:
        heading = join(
            [log.entrant or None, rules.name, join((c.name for c in review.categories), " / ")], " · "
        )
        print(lines(heading, *log_figures(review, rules), *map(bullet, review.remarks)).render(language))
    return True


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


def lookup(calls: list[str], country_file: Path | None, *, as_json: bool) -> None:
    countries = load_countries(country_file or BUNDLED_FILE)
    fields = ("prefix", "country", "continent", "cq_zone", "licence_class", "call_area")
    stations = [(call, countries.lookup(call)) for call in map(normalise_call, calls)]
    rows = [
        {"call": call} | {field: getattr(station, field) for field in fields} for call, station in stations
    ]
    if as_json:
        print_json(rows)
        return
    table = [
        ["call", *fields],
        *(["–" if cell is None else str(cell) for cell in row.values()] for row in rows),
    ]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for cells in table:
        print("  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip())
