"""The colours and typefaces that all documents share."""

from pathlib import Path

NAVY, GOLD, PAPER, INK, GREY = "#14284B", "#B8892D", "#FCF9F2", "#1D2433", "#5C6577"
MEDALS = {1: "#C79A2E", 2: "#8B94A3", 3: "#A9683A"}
_FONTS = Path(__file__).parent / "fonts"
SANS, SANS_BOLD = _FONTS / "NotoSans-Regular.ttf", _FONTS / "NotoSans-Bold.ttf"
SERIF_BOLD, SERIF_ITALIC = _FONTS / "NotoSerif-Bold.ttf", _FONTS / "NotoSerif-Italic.ttf"
