"""Scenes as PDF: vectors, with the font embedded as publishers ask."""

from functools import cache, lru_cache
from io import BytesIO

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from pivotplan.pictures import font
from pivotplan.pictures.scene import Path, Scene, Text
from pivotplan.pictures.text import printable

_UNIT = 20  # points between neighbouring cells, unless the picture would be larger than
_LARGEST = 480  # the width of a page's text in two columns
_ROUND = 1


@cache
def _font() -> str:
    name = "pivotplan-Roboto"
    registerFont(TTFont(name, font.FILE))
    return name


def render(scene: Scene, size: int | None = None) -> bytes:
    """One page whose longer side is `size` points. A scene always gives the same bytes."""
    unit = scene.unit(size, _UNIT, _LARGEST)
    file = BytesIO()
    paper = scene.width * unit, scene.height * unit
    # Another first font would be listed, but not embedded. The stubs take its name for a number.
    page = Canvas(file, paper, invariant=True, initialFontName=_font())  # type: ignore[arg-type]
    page.setTitle(printable(scene.description))
    page.setCreator("pivotplan")
    page.setAuthor("")
    page.setSubject("")
    page.setLineCap(_ROUND)
    page.setLineJoin(_ROUND)
    for item in scene.painted():
        if isinstance(item, Path):
            page.addLiteral(_path(item, unit))
        else:
            _text(page, item, unit)
    page.save()
    return file.getvalue()


@lru_cache(1 << 10)
def _colour(paint: str) -> str:
    return " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(paint[1:]))


def _path(path: Path, unit: float) -> str:
    """In PDF's own operators, which take a fraction of the time of the library's paths."""
    words = [f"{_colour(path.fill)} rg"] if path.fill else []
    if path.stroke:
        dashes = f"{path.dash * unit:.4f}" if path.dashed else ""
        words.append(f"{_colour(path.stroke)} RG {path.width * unit:.4f} w [{dashes}] 0 d")
    words += (f"{x * unit:.3f} {y * unit:.3f} {'l' if i else 'm'}" for i, (x, y) in enumerate(path.points))
    words += ["h"] * path.closed
    words.append("B" if path.fill and path.stroke else "f" if path.fill else "S")
    return " ".join(words)


def _text(page: Canvas, text: Text, unit: float) -> None:
    page.setFillColor(text.colour)
    page.setFont(_font(), text.size * unit)
    draw = page.drawCentredString if text.centred else page.drawString
    draw(text.at[0] * unit, text.baseline * unit, printable(text.text))
