"""A module program: a vertical line of hexagons crawls north, its tail rolling to its head again and again.

pivotplan plan examples/crawl.json --program examples/caterpillar.py -o crawl.html
"""

from pivotplan import Module


class Caterpillar(Module):
    radius = 1

    def __init__(self):
        self.rolling = None  # not known until the module has looked south

    def act(self):
        q, r = self.cell
        if self.rolling is None:
            self.rolling = self.sense((q, r - 1)) == "empty" and self.cell not in self.target
        if not self.rolling:
            return
        if self.sense((q, r + 1)) == "full":  # the tail: swing out to the east side
            self.move((q + 1, r))
        elif self.sense((q - 1, r + 1)) == "full":  # climb that side
            self.move((q, r + 1))
        elif self.sense((q - 1, r)) == "full":  # turn in over the head
            self.move((q - 1, r + 1))
        else:
            self.rolling = False
            self.send((q, r - 1), "next")

    def receive(self, sender, message):
        q, r = self.cell
        if self.sense((q, r - 1)) == "full":
            self.send((q, r - 1), message)
        else:
            self.rolling = self.cell not in self.target
