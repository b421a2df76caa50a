"""Maidenhead locators."""

import re
from math import asin, cos, radians, sin, sqrt

LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2})?)?")
_EARTH_RADIUS_KM = 6371


def locators_agree(one: str, other: str) -> bool:
    """A square agrees with any of its subsquares."""
    return len(one) >= 4 and len(other) >= 4 and (one.startswith(other) or other.startswith(one))


def distance_km(one: str, other: str) -> int | None:
    import maidenhead

    if not (LOCATOR.fullmatch(one) and LOCATOR.fullmatch(other)):
        return None
    (lat1, lon1), (lat2, lon2) = (
        map(radians, maidenhead.to_location(at, center=True)) for at in (one, other)
    )
    haversine = sin((lat2 - lat1) / 2) ** 2 + cos(lat1) * cos(lat2) * sin((lon2 - lon1) / 2) ** 2
    return round(2 * _EARTH_RADIUS_KM * asin(min(1, sqrt(haversine))))
