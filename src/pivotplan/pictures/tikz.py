"""Scenes as TikZ."""

from pivotplan.pictures.scene import Path, Scene
from pivotplan.pictures.text import as_tex

_UNIT = 14  # points between neighbouring cells, unless the picture would be larger than
_LARGEST = 340  # the width of an article's text

_OPENING = r"""% \input this file in a document that has \usepackage{tikz}, or compile it alone.
\ifdefined\tikzpicture\def\pivotplanend{}\else
  \documentclass{article}\usepackage{tikz}\usepackage[papersize={PAPER},margin=1bp]{geometry}
  \pagestyle{empty}\def\pivotplanend{\end{document}}\begin{document}\noindent
\fi
\begin{tikzpicture}[x=1bp, y=1bp, line join=round, line cap=round]"""


def render(scene: Scene, size: int | None = None) -> str:
    """A `tikzpicture` whose longer side is `size` points."""
    unit = scene.unit(size, _UNIT, _LARGEST)

    def length(value: float) -> str:
        return f"{value * unit:.3f}".rstrip("0").rstrip(".")

    colours: dict[str, str] = {}

    def colour(paint: str) -> str:
        return colours.setdefault(paint, f"pivot{len(colours)}")

    body = []
    for item in scene.painted():
        if isinstance(item, Path):
            style = [f"fill={colour(item.fill)}"] if item.fill else []
            if item.stroke:
                style += f"draw={colour(item.stroke)}", f"line width={length(item.width)}bp"
            if item.dashed:
                style.append(f"dash pattern=on {length(item.dash)}bp off {length(item.dash)}bp")
            points = [f"({length(x)},{length(y)})" for x, y in item.points] + ["cycle"] * item.closed
            # TeX reads a line at a time, into a buffer of fixed size.
            way = "\n  -- ".join(" -- ".join(points[i : i + 8]) for i in range(0, len(points), 8))
            note = f" % {as_tex(item.note[:200])}" if item.note else ""
            body.append(rf"\path[{', '.join(style)}] {way};{note}")
        else:
            font = rf"font=\sffamily\fontsize{{10}}{{12}}\selectfont, scale={length(item.size / 10)}"
            place = f"({length(item.at[0])},{length(item.baseline)})"
            words = as_tex(item.text)
            anchor = "base" if item.centred else "base west, inner sep=0pt"
            body.append(
                rf"\node[anchor={anchor}, text={colour(item.colour)}, {font}] at {place} {{{words}}};"
            )
    paper = f"{scene.width * unit + 3:.1f}bp,{scene.height * unit + 3:.1f}bp"
    lines = [
        _OPENING.replace("PAPER", paper),
        *(rf"\definecolor{{{name}}}{{HTML}}{{{paint[1:].upper()}}}" for paint, name in colours.items()),
        rf"\useasboundingbox (0,0) rectangle ({length(scene.width)},{length(scene.height)});",
        *body,
        "\\end{tikzpicture}\\pivotplanend\n",
    ]
    return "\n".join(lines)
