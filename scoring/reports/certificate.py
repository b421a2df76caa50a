"""One certificate, as an A4 PDF."""

import base64
import hashlib
import io
import unicodedata
from collections.abc import Callable
from functools import cache
from math import cos, pi, sin
from pathlib import Path
from typing import NamedTuple

import segno
from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.utils import ImageReader, simpleSplit
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from scoring.catalogue import Wording, join, render
from scoring.reports import style
from scoring.reports.listing import dates, name_beside, score_of
from scoring.reports.terms import STATUS_NAMES, award_name, category_name
from scoring.results.snapshot import EntryResult, Results
from scoring.wording import _

_WIDTH, _HEIGHT = landscape(A4)
_MIDDLE = _WIDTH / 2


class Design(NamedTuple):
    logo: bytes | None = None
    background: bytes | None = None
    signatories: tuple[tuple[str, str], ...] = ()  # name and office
    bot_name: str = ""


def certificate_code(results: Results, entry: EntryResult) -> str:
    """Names what the certificate says, so a revision changes only the codes of those it affects."""
    awards = [(winner.award, winner.place, winner.call_area) for winner in results.awards_of(entry)]
    facts = (
        results.rules.id,
        entry.entrant,
        entry.name,
        entry.category,
        entry.rank,
        entry.final.score,
        awards,
    )
    letters = base64.b32encode(hashlib.sha256(ascii(facts).encode()).digest()).decode()
    return f"{letters[:5]}-{letters[5:10]}"


rl_config.useA85 = False  # binary streams are smaller, and far quicker to write


@cache
def _font(face: Path) -> TTFont:
    font = TTFont(face.stem, str(face))
    pdfmetrics.registerFont(font)
    return font


class _Page:
    def __init__(self, canvas: Canvas, language: str) -> None:
        self.canvas, self.language = canvas, language

    def write(
        self,
        y: float,
        wording: Wording,
        face: Path,
        size: float,
        colour: str = style.INK,
        *,
        x: float = _MIDDLE,
        room: float = 660,
        spacing: float = 0,
    ) -> None:
        """Centred. A long text shrinks, and then takes two lines."""
        font = _font(face)
        text = unicodedata.normalize("NFC", render(wording, self.language))
        text = "".join(character for character in text if ord(character) in font.face.charToGlyph)

        def fitting(rows: list[str]) -> float:
            widest = max(font.stringWidth(row, size) + spacing * len(row) for row in rows)
            return size * min(1, room / max(widest, 1))

        rows = [text]
        if fitting(rows) < size * 0.6 and " " in text:
            first = simpleSplit(text, face.stem, size, font.stringWidth(text, size) * 0.58)[0]
            rows, size = [first, text.removeprefix(first).strip()], size * 0.6
        size = fitting(rows)
        self.canvas.setFont(face.stem, size)
        self.canvas.setFillColor(HexColor(colour))
        for at, row in enumerate(rows):
            self.canvas.drawCentredString(x, y + (len(rows) - 1 - at) * size * 1.15, row, charSpace=spacing)

    def stroke(self, colour: str, width: float) -> None:
        self.canvas.setStrokeColor(HexColor(colour))
        self.canvas.setLineWidth(width)

    def curve(self, point: Callable[[float], tuple[float, float]], steps: int, *, fill: bool = False) -> None:
        path = self.canvas.beginPath()
        path.moveTo(*point(0))
        for step in range(1, steps + 1):
            path.lineTo(*point(step / steps))
        self.canvas.drawPath(path, fill=fill, stroke=not fill)

    def frame(self) -> None:
        """A navy border that carries two interlaced radio waves."""
        canvas = self.canvas
        canvas.setFillColor(HexColor(style.NAVY))
        canvas.rect(0, 0, _WIDTH, _HEIGHT, fill=1, stroke=0)
        canvas.setFillColor(HexColor(style.PAPER))
        canvas.rect(28, 28, _WIDTH - 56, _HEIGHT - 56, fill=1, stroke=0)
        self.stroke(style.GOLD, 0.7)
        corners = [(16, 16), (_WIDTH - 16, 16), (_WIDTH - 16, _HEIGHT - 16), (16, _HEIGHT - 16)]
        for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
            for height in (4.5, -4.5):
                self._wave(start, end, height)
        for x, y in corners:
            canvas.setFillColor(HexColor(style.NAVY))
            canvas.circle(x, y, 7.5, fill=1)
            canvas.circle(x, y, 3.5)
        for inset, width in ((35, 1.6), (39.5, 0.5)):
            self.stroke(style.GOLD, width)
            canvas.rect(inset, inset, _WIDTH - 2 * inset, _HEIGHT - 2 * inset)

    def _wave(self, start: tuple[float, float], end: tuple[float, float], height: float) -> None:
        (x, y), across, up = start, end[0] - start[0], end[1] - start[1]
        cycles = round(abs(across + up) / 30)

        def point(t: float) -> tuple[float, float]:
            swing = height * sin(2 * pi * cycles * t)
            return x + across * t + swing * bool(up), y + up * t + swing * bool(across)

        self.curve(point, cycles * 10)

    def antenna(self, y: float) -> None:
        canvas = self.canvas
        self.stroke(style.GOLD, 1.3)
        canvas.lines([(_MIDDLE, y, _MIDDLE + side, y - 26) for side in (-8, 8)])
        canvas.line(_MIDDLE - 5.5, y - 18, _MIDDLE + 5.5, y - 18)
        canvas.setFillColor(HexColor(style.GOLD))
        canvas.circle(_MIDDLE, y, 2.4, fill=1)
        for radius in (9, 15, 21):
            for start in (-38, 142):
                canvas.arc(_MIDDLE - radius, y - radius, _MIDDLE + radius, y + radius, start, 76)

    def seal(self, x: float, y: float, mark: str, colour: str) -> None:
        def rim(t: float) -> tuple[float, float]:
            radius = 37 + 1.8 * cos(2 * pi * 28 * t)
            return x + radius * cos(2 * pi * t), y + radius * sin(2 * pi * t)

        self.canvas.setFillColor(HexColor(colour))
        self.curve(rim, 280, fill=True)
        self.stroke(style.PAPER, 0.8)
        self.canvas.circle(x, y, 30)
        self.write(y - 10, mark, style.SERIF_BOLD, 28, style.PAPER, x=x, room=46)

    def qr(self, x: float, y: float, side: float, content: str) -> None:
        rows = segno.make_qr(content, error="m", mask=2).matrix
        cell, path = side / len(rows), self.canvas.beginPath()
        self.canvas.setFillColor(HexColor("#FFFFFF"))
        self.canvas.rect(x - 6, y - 6, side + 12, side + 12, fill=1, stroke=0)
        for down, row in enumerate(rows):
            for across in (at for at, dark in enumerate(row) if dark):
                path.rect(x + across * cell, y + side - (down + 1) * cell, cell, cell)
        self.canvas.setFillColor(HexColor(style.NAVY))
        self.canvas.drawPath(path, fill=1, stroke=0, fillMode=1)


def certificate(results: Results, entry: EntryResult, design: Design, language: str) -> bytes:
    rules, file = results.rules, io.BytesIO()
    canvas = Canvas(file, (_WIDTH, _HEIGHT), invariant=True)
    canvas.setTitle(f"{rules.name}: {entry.entrant}")
    canvas.setAuthor(rules.organiser or "Panitia")
    page = _Page(canvas, language)
    if design.background:
        canvas.drawImage(ImageReader(io.BytesIO(design.background)), 0, 0, _WIDTH, _HEIGHT, mask="auto")
    else:
        page.frame()
    if design.logo:
        logo = ImageReader(io.BytesIO(design.logo))
        canvas.drawImage(logo, _MIDDLE - 80, 494, 160, 54, mask="auto", preserveAspectRatio=True)
    else:
        page.antenna(527)
    _citation(page, results, entry)
    _foot(page, results, entry, design)
    canvas.save()
    return file.getvalue()


def _citation(page: _Page, results: Results, entry: EntryResult) -> None:
    rules = results.rules
    awards = [award_name(winner, rules) for winner in results.awards_of(entry)]
    title = _("Certificate of Achievement") if awards else _("Certificate of Participation")
    page.write(478, rules.organiser.upper(), style.SANS_BOLD, 10.5, style.GREY, spacing=2)
    page.write(432, title, style.SERIF_BOLD, 38, style.NAVY)
    page.write(402, _("presented to"), style.SERIF_ITALIC, 14, style.GREY)
    name = name_beside(entry)
    if name:
        page.write(350, name, style.SERIF_BOLD, 36)
        page.write(312, entry.entrant, style.SANS_BOLD, 26, style.GOLD, spacing=4)
    else:
        page.write(330, entry.entrant, style.SERIF_BOLD, 46)
    page.stroke(style.GOLD, 0.7)
    page.canvas.line(_MIDDLE - 170, 296, _MIDDLE + 170, 296)
    page.write(
        268, join(awards, " · ") if awards else _("for taking part in"), style.SERIF_ITALIC, 19, style.NAVY
    )
    page.write(240, rules.name, style.SERIF_BOLD, 20, style.NAVY)
    page.write(221, dates(rules), style.SANS, 11, style.GREY)
    rivals = sum(other.category == entry.category and other.rank is not None for other in results.entries)
    facts = (
        (_("Category"), category_name(rules, entry.category)),
        (_("Score"), score_of(entry)),
        (_("Rank"), _("{rank} of {n}", rank=entry.rank, n=rivals))
        if entry.rank
        else (_("Status"), STATUS_NAMES[entry.status]),
    )
    for x, (label, value) in zip((_MIDDLE - 190, _MIDDLE, _MIDDLE + 190), facts, strict=True):
        page.write(188, label.render(page.language).upper(), style.SANS, 8, style.GREY, x=x, spacing=1.5)
        page.write(169, value, style.SANS_BOLD, 14, x=x, room=210)


def _foot(page: _Page, results: Results, entry: EntryResult, design: Design) -> None:
    place = min((winner.place for winner in results.awards_of(entry)), default=None)
    page.seal(108, 104, str(place or 73), style.MEDALS.get(place or 0, style.NAVY))
    signatories = design.signatories or ((results.rules.organiser, _("The committee").render(page.language)),)
    for at, (name, office) in enumerate(signatories):
        x = _MIDDLE + (at - (len(signatories) - 1) / 2) * (170 if len(signatories) > 2 else 220)
        page.stroke(style.GREY, 0.5)
        page.canvas.line(x - 76, 98, x + 76, 98)
        page.write(83, name, style.SANS_BOLD, 10.5, x=x, room=160 if design.signatories else 400)
        page.write(69, office, style.SANS, 9, style.GREY, x=x, room=160)
    code = certificate_code(results, entry)
    link = f"https://t.me/{design.bot_name}?start=v_{code}" if design.bot_name else f"/verify {code}"
    page.qr(_WIDTH - 138, 82, 60, link)
    page.write(65, f"/verify {code}", style.SANS, 8, style.GREY, x=_WIDTH - 108)
    if design.bot_name:
        page.write(54, f"@{design.bot_name}", style.SANS, 8, style.GREY, x=_WIDTH - 108, room=120)
