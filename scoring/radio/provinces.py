"""Indonesia's provinces. Names match exactly or not at all: Sumut and Sulut are both real."""

import re
from functools import lru_cache

# By call area: the official name, then what else people write.
_BY_AREA = {
    0: ["DKI Jakarta|Jakarta|DKI|DKJ|DK Jakarta|Jakarta Raya|Daerah Khusus Ibukota Jakarta"],
    1: ["Banten", "Jawa Barat|Jabar|West Java"],
    2: [
        "Jawa Tengah|Jateng|Central Java",
        "DI Yogyakarta|DIY|Yogyakarta|Yogya|Jogja|Jogjakarta|Daerah Istimewa Yogyakarta"
        "|Special Region of Yogyakarta",
    ],
    3: ["Jawa Timur|Jatim|East Java"],
    4: [
        "Bengkulu",
        "Jambi",
        "Kepulauan Bangka Belitung|Babel|Bangka Belitung|Bangka Belitung Islands",
        "Lampung",
        "Sumatera Selatan|Sumsel|South Sumatra",
    ],
    5: ["Kepulauan Riau|Kepri|Riau Islands", "Riau", "Sumatera Barat|Sumbar|West Sumatra"],
    6: ["Aceh|NAD|Nanggroe Aceh Darussalam", "Sumatera Utara|Sumut|North Sumatra"],
    7: [
        "Kalimantan Barat|Kalbar|West Kalimantan",
        "Kalimantan Selatan|Kalsel|South Kalimantan",
        "Kalimantan Tengah|Kalteng|Central Kalimantan",
        "Kalimantan Timur|Kaltim|East Kalimantan",
        "Kalimantan Utara|Kaltara|North Kalimantan",
    ],
    8: [
        "Gorontalo",
        "Maluku",
        "Maluku Utara|Malut|North Maluku",
        "Sulawesi Barat|Sulbar|West Sulawesi",
        "Sulawesi Selatan|Sulsel|South Sulawesi",
        "Sulawesi Tengah|Sulteng|Central Sulawesi",
        "Sulawesi Tenggara|Sultra|Southeast Sulawesi",
        "Sulawesi Utara|Sulut|North Sulawesi",
    ],
    9: [
        "Bali",
        "Nusa Tenggara Barat|NTB|West Nusa Tenggara",
        "Nusa Tenggara Timur|NTT|East Nusa Tenggara",
        "Papua|Irian Jaya",
        "Papua Barat|Pabar|Papbar|West Papua",
        "Papua Barat Daya|PBD|Southwest Papua",
        "Papua Pegunungan|Papeg|Highland Papua",
        "Papua Selatan|Pasel|South Papua",
        "Papua Tengah|Pateng|Papteng|Central Papua",
    ],
}
_SPLIT_IN_2022 = {
    "Papua Barat Daya": "Papua Barat",
    **dict.fromkeys(("Papua Pegunungan", "Papua Selatan", "Papua Tengah"), "Papua"),
}
_LONGEST_NAME = 5
_SHORT_WORDS = {"kep": "kepulauan", "sumatra": "sumatera"}


def _words(text: str) -> list[str]:
    return [_SHORT_WORDS.get(word, word) for word in re.findall(r"[a-z]+", text.lower())]


CALL_AREAS = {names.split("|")[0]: area for area, provinces in _BY_AREA.items() for names in provinces}
_NAMES = {
    "".join(_words(name)): names.split("|")[0]
    for provinces in _BY_AREA.values()
    for names in provinces
    for name in names.split("|")
}


@lru_cache(maxsize=256)
def find_province(text: str) -> str | None:
    """The one province that a text names: "Kab. Bogor, Prov. Jabar" is Jawa Barat."""
    words, found, at = _words(text[:300]), set(), 0
    while at < len(words):
        for length in range(_LONGEST_NAME, 0, -1):
            if province := _NAMES.get("".join(words[at : at + length])):
                found.add(province)
                break
        at += length
    return found.pop() if len(found) == 1 else None


def province_in(year: int, province: str) -> str:
    return _SPLIT_IN_2022.get(province, province) if year < 2022 else province
