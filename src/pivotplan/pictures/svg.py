"""Scenes as SVG."""

from pivotplan.pictures.scene import Path, Scene, Text
from pivotplan.pictures.text import as_markup

_UNIT = 36  # pixels between neighbouring cells, unless the picture would be larger than
_LARGEST = 1400


def render(scene: Scene, size: int | None = None) -> str:
    """An SVG document whose longer side is `size` pixels."""
    width, height = scene.width * _UNIT, scene.height * _UNIT
    shrink = scene.unit(size, _UNIT, _LARGEST) / _UNIT
    sheet = f'<rect width="{width:.1f}" height="{height:.1f}" fill="{scene.background}"/>'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1f} {height:.1f}" '
        f'width="{max(width * shrink, 1):.0f}" height="{max(height * shrink, 1):.0f}" role="img" '
        'font-family="Helvetica, Arial, sans-serif" text-anchor="middle" '
        'stroke-linejoin="round" stroke-linecap="round">',
        f"<title>{as_markup(scene.description)}</title>",
        *([sheet] if scene.background else []),
        *(_path(i, scene.height) if isinstance(i, Path) else _text(i, scene.height) for i in scene.items),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _pixels(length: float) -> str:
    return f"{length * _UNIT:.1f}".removesuffix(".0")


def _path(path: Path, top: float) -> str:
    tag = "polygon" if path.closed else "polyline"
    points = " ".join(f"{_pixels(x)},{_pixels(top - y)}" for x, y in path.points)
    style = f'fill="{path.fill or "none"}"'
    if path.stroke:
        style += f' stroke="{path.stroke}" stroke-width="{_pixels(path.width)}"'
    if path.dashed:
        style += f' stroke-dasharray="{_pixels(path.dash)}"'
    end = f"><title>{as_markup(path.note)}</title></{tag}>" if path.note else "/>"
    return f'<{tag} points="{points}" {style}{end}'


def _text(text: Text, top: float) -> str:
    x, baseline = text.at[0], top - text.baseline
    anchor = "" if text.centred else ' text-anchor="start"'
    return (
        f'<text x="{_pixels(x)}" y="{_pixels(baseline)}" font-size="{_pixels(text.size)}" '
        f'fill="{text.colour}"{anchor}>{as_markup(text.text)}</text>'
    )
