"""A plan as the frames of a GIF or MP4, in which modules make their true motions."""

from collections.abc import Iterator

import numpy as np
from PIL import Image

from pivotplan.pictures import framing, palette
from pivotplan.pictures.backdrop import Backdrop
from pivotplan.pictures.footage import Footage
from pivotplan.pictures.framing import Screen, box_round
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.motion_options import MAX_SECONDS, MotionOptions
from pivotplan.pictures.naming import named
from pivotplan.pictures.options import check_cells
from pivotplan.pictures.pace import Pace
from pivotplan.pictures.raster import Canvas
from pivotplan.pictures.scene import LETTER, Box, Path, Scene, Text
from pivotplan.pictures.signs import Signs
from pivotplan.pictures.stages import FlatStage, SolidStage, Stage
from pivotplan.pictures.trips import Trips
from pivotplan.pictures.video import Shot
from pivotplan.system.reporting import Report
from pivotplan.world.plan import Plan

_REACH = 1.4  # how far a turning module may reach from the centres of its start and landing
_SURROUNDINGS = 3  # the cells round a mover that a following camera shows
_SLACK = 0.15  # the share of its width that such a view may travel before all is painted again
_BATCH = 1 << 18  # moves that are placed in the picture at one time


class Movie:
    """The chosen steps of a plan, or else all as far as its end or its fault."""

    def __init__(self, plan: Plan, options: MotionOptions) -> None:
        check_cells(len(plan.start) + len(plan.start.blocked))
        if options.outline is False:
            plan = plan._with(target=None)
        self._options, self._timeline = options, Timeline(plan)
        self._trips = Trips(self._timeline, *options.span(plan) or (0, self._timeline.end))
        self._pace = Pace(self._trips, options.seconds)

    @property
    def omission(self) -> str | None:
        """If trips are left out, words that say so and give the remedy."""
        pace = self._pace
        if not pace.left_out:
            return None
        remedy = f"choose a part with {named('steps')}, or write .html"
        if pace.least_seconds <= MAX_SECONDS:
            remedy = f"set {named('seconds')} to {pace.least_seconds} or more, {remedy}"
        count = f"{pace.left_out:,} of the {len(self._trips):,} trips"
        return f"the movie leaves out {count}, so their modules jump; {remedy}"

    def footage(self) -> Footage:
        return Footage(self._timeline, self._trips, self._pace)

    def shots(self, progress: Report | None = None) -> Iterator[Shot]:
        trips, options, footage = self._trips, self._options, self.footage()
        stage = (FlatStage if self._timeline.plan.rules.dimension == 2 else SolidStage)(footage)
        ground = self._ground(footage, stage)
        screen = framing.screen_for(ground, options.size, options.ratio)
        views = self._views(stage, ground, screen)
        backdrop = Backdrop(stage, screen, views[0], _SLACK if options.follow else 0)
        signs = Signs(self._timeline.plan.start, stage, trips, screen)
        done = 0
        for frame in footage:
            if progress:
                progress("Drawing frames", done, self._pace.total)
            view = views[min(max(done - self._pace.pause, 0), len(views) - 1)]
            share = (frame.time - trips.first) / (trips.last - trips.first) if len(trips) else 1
            image = Image.new("RGB", (screen.width, screen.height))
            image.paste(backdrop.picture(frame, view, signs.items(frame.time, view)))
            image.paste(_band(screen, self._timeline.caption(int(frame.time)), share), (0, screen.picture[1]))
            yield image, frame.length
            done += frame.length

    def _ground(self, footage: Footage, stage: Stage) -> Box:
        """The box round all that is ever seen. A target counts only if the movie goes on to the end."""
        target = self._timeline.plan.target
        aim = target.cells if target and self._trips.last == self._timeline.end else ()
        landings = self._trips.landings
        boxes = [box_round(stage.seen(landings[i : i + _BATCH])) for i in range(0, len(landings), _BATCH)]
        boxes.append(box_round(stage.seen([*footage.roles, *aim])))
        return box_round(np.reshape(boxes, (-1, 2))).grown(_REACH)

    def _views(self, stage: Stage, ground: Box, screen: Screen) -> list[Box]:
        """One for each frame in motion, or else one for all."""
        if not (self._options.follow and len(self._trips)):
            return [framing.fixed(ground, screen)]
        movers = (stage.seen(self._trips.cells_at(time)) for time in self._pace.times)
        return framing.following([box_round(at).grown(_SURROUNDINGS) for at in movers], ground, screen)


def _band(screen: Screen, caption: str, share: float) -> Image.Image:
    """The caption, over a bar that is full to that share. Lengths are in heights of the band."""
    width = screen.width / screen.band
    canvas = Canvas(Scene(width, 1, (), ""), screen.band, 2)

    def bar(length: float, paint: str) -> Path:
        return Path(Box(0, 0, length, 0.13).corners, True, paint, None)

    words = Text((width / 2, 0.58), caption, min(0.5, width / (LETTER * len(caption))))
    image = canvas.blank(palette.PAPER)
    canvas.paint(image, [bar(width, palette.MIST), bar(share * width, palette.BLUE), words])
    return image.reduce(canvas.fine)
