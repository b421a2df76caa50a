"""The command that replaces the country file."""

from pathlib import Path

import httpx

from bot.errors import OperatorError
from bot.settings import load_settings, open_assistant
from scoring.radio.countries import CountryFile
from storage.files import write_durably
from storage.store import COUNTRY_FILE


def update_countries(file: Path | None, url: str) -> None:
    try:
        data = (
            file.read_bytes()
            if file
            else httpx.get(url, follow_redirects=True, timeout=60).raise_for_status().content
        )
    except httpx.HTTPError as error:
        raise OperatorError(
            f"{url} cannot be fetched ({type(error).__name__}). Download it yourself, and give the file."
        ) from None
    countries = CountryFile(data)
    write_durably(open_assistant(load_settings()).store.folder / COUNTRY_FILE, data)
    print(
        f"The country file is now that of {countries.version}. "
        f"Contests that already have entries keep theirs."
    )
