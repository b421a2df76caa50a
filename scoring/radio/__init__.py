"""Facts of amateur radio: calls, countries, bands, modes, locators and provinces."""
