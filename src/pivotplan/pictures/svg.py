"""Scenes as SVG."""

from collections.abc import Sequence

from pivotplan.pictures.layout import compose, scene_of
from pivotplan.pictures.scene import Panel, Path, Scene, Text
from pivotplan.pictures.text import as_markup
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

_UNIT = 36  # pixels between neighbouring cells, unless the picture would be larger than
_LARGEST = 1400


def draw(thing: Shape | Task | Plan) -> str:
    """A shape; a start under its target's outline; or a plan's start and end."""
    return render(scene_of(thing))


def render(scene: Scene | Sequence[Panel], size: int | None = None) -> str:
    """An SVG document. It has its own background, so it reads on light and dark pages."""
    if not isinstance(scene, Scene):
        scene = compose(scene)
    width, height = scene.width * _UNIT, scene.height * _UNIT
    shrink = scene.unit(size, _UNIT, _LARGEST) / _UNIT
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1f} {height:.1f}" '
        f'width="{max(width * shrink, 1):.0f}" height="{max(height * shrink, 1):.0f}" role="img" '
        'font-family="Helvetica, Arial, sans-serif" text-anchor="middle" '
        'stroke-linejoin="round" stroke-linecap="round">',
        f"<title>{as_markup(scene.description)}</title>",
        f'<rect width="{width:.1f}" height="{height:.1f}" rx="8" fill="{scene.background}"/>',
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
        style += ' stroke-dasharray="3 3"'
    end = f"><title>{as_markup(path.note)}</title></{tag}>" if path.note else "/>"
    return f'<{tag} points="{points}" {style}{end}'


def _text(text: Text, top: float) -> str:
    x, baseline = text.at[0], top - text.at[1] + 0.34 * text.size
    return (
        f'<text x="{_pixels(x)}" y="{_pixels(baseline)}" font-size="{_pixels(text.size)}" '
        f'fill="{text.colour}">{as_markup(text.text)}</text>'
    )
