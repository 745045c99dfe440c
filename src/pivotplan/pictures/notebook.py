"""What Jupyter displays for a shape, task or plan. A notebook stores all of it, so it is bounded."""

from base64 import b64encode
from html import escape

from pivotplan.pictures import player, svg
from pivotplan.pictures.options import Options
from pivotplan.pictures.still import figure
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

_SVG_CELLS = 1_000
_MOST_CELLS = 20_000
_MOST_MOVES = 200_000
_MOST_CHARACTERS = 1_000_000


def bundle(thing: Shape | Task | Plan) -> dict[str, str]:
    """Displays by media type. A plan has the player, and a still for viewers that run no scripts."""
    start = thing if isinstance(thing, Shape) else thing.start
    if (cells := len(start) + len(start.blocked)) > _MOST_CELLS:
        return {}
    scene = figure(thing, Options())
    if cells <= _SVG_CELLS:
        displays = {"image/svg+xml": svg.render(scene)}
    else:
        from pivotplan.pictures import raster

        displays = {"image/png": b64encode(raster.render(scene, 800)).decode()}
    if isinstance(thing, Plan) and len(thing.moves) <= _MOST_MOVES:
        page = escape(player.page(thing))
        displays["text/html"] = (
            f'<iframe title="Plan" sandbox="allow-scripts" style="width:100%;height:520px;border:0" '
            f'srcdoc="{page}"></iframe>'
        )
    return {kind: text for kind, text in displays.items() if len(text) <= _MOST_CHARACTERS}
