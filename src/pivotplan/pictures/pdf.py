"""Scenes as PDF: vectors, with the font embedded as publishers ask."""

from functools import cache
from io import BytesIO

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from pivotplan.pictures import font
from pivotplan.pictures.scene import Path, Scene, Text
from pivotplan.pictures.text import printable

_UNIT = 16  # points between neighbouring cells, unless the picture would be larger than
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
            _path(page, item, unit)
        else:
            _text(page, item, unit)
    page.save()
    return file.getvalue()


def _path(page: Canvas, path: Path, unit: float) -> None:
    way = page.beginPath()
    for i, (x, y) in enumerate(path.points):
        (way.lineTo if i else way.moveTo)(x * unit, y * unit)
    if path.closed:
        way.close()
    if path.fill:
        page.setFillColor(path.fill)
    if path.stroke:
        page.setStrokeColor(path.stroke)
        page.setLineWidth(path.width * unit)
        page.setDash([path.dash * unit] * path.dashed)
    page.drawPath(way, stroke=bool(path.stroke), fill=bool(path.fill))


def _text(page: Canvas, text: Text, unit: float) -> None:
    page.setFillColor(text.colour)
    page.setFont(_font(), text.size * unit)
    draw = page.drawCentredString if text.centred else page.drawString
    draw(text.at[0] * unit, text.baseline * unit, printable(text.text))
