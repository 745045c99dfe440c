from pivotplan.errors import GaveUp


def universal(start, target, progress):
    raise GaveUp("being written")
