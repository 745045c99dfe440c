"""Scenes as Ipe 7 documents."""

from pivotplan.pictures.scene import Path, Scene, Text
from pivotplan.pictures.text import as_markup, as_tex

_UNIT = 16  # Ipe's usual grid, in points, unless the picture would be larger than
_LARGEST = 560


def render(scene: Scene, size: int | None = None) -> str:
    """One page whose longer side is `size` points."""
    unit = scene.unit(size, _UNIT, _LARGEST)
    paper = f"{scene.width * unit:.6g} {scene.height * unit:.6g}"
    lines = [
        '<?xml version="1.0"?>',
        '<!DOCTYPE ipe SYSTEM "ipe.dtd">',
        '<ipe version="70218" creator="pivotplan">',
        f'<info title="{_escaped(scene.description)}"/>',
        f'<ipestyle name="pivotplan">\n<layout paper="{paper}" origin="0 0" frame="{paper}"/>\n</ipestyle>',
        "<page>",
        *(_path(item, unit) if isinstance(item, Path) else _text(item, unit) for item in scene.painted()),
        "</page>",
        "</ipe>\n",
    ]
    return "\n".join(lines)


def _escaped(text: str) -> str:
    return as_markup(text).replace("&#x27;", "'")  # Ipe reads only named entities


def _colour(paint: str) -> str:
    return " ".join(f"{level / 255:.3f}" for level in bytes.fromhex(paint[1:]))


def _path(path: Path, unit: float) -> str:
    """Its note is left out: Ipe would save a `custom` attribute again without escaping it."""
    style = [f'fill="{_colour(path.fill)}"'] if path.fill else []
    if path.stroke:
        style.append(f'stroke="{_colour(path.stroke)}" pen="{path.width * unit:.3f}" cap="1" join="1"')
    if path.dashed:
        style.append(f'dash="[{path.dash * unit:.3f} {path.dash * unit:.3f}] 0"')
    way = [f"{x * unit:.3f} {y * unit:.3f} {'l' if i else 'm'}" for i, (x, y) in enumerate(path.points)]
    return "\n".join([f"<path {' '.join(style)}>", *way, *["h"] * path.closed, "</path>"])


def _text(text: Text, unit: float) -> str:
    """Ipe hands its labels to LaTeX, so they are escaped twice."""
    scale, x, y = text.size * unit / 10, text.at[0] * unit, text.baseline * unit
    align = "center" if text.centred else "left"
    return (
        f'<text matrix="{scale:.4f} 0 0 {scale:.4f} {x:.3f} {y:.3f}" transformations="affine" pos="0 0" '
        f'stroke="{_colour(text.colour)}" type="label" halign="{align}" valign="baseline">'
        f"\\textsf{{{_escaped(as_tex(text.text))}}}</text>"
    )
