"""Plain names for the stages of work that a plan's runs label in the words of the papers."""

PLAIN = {
    "Phase 1": "Straightening the start, 1 of 3",
    "Phase 2": "Straightening the start, 2 of 3",
    "Phase 3": "Straightening the start, 3 of 3",
    "Phase 1, backwards": "Straightening the target, 1 of 3",
    "Phase 2, backwards": "Straightening the target, 2 of 3",
    "Phase 3, backwards": "Straightening the target, 3 of 3",
    "To a strip": "Straightening the start",
    "From a strip": "Straightening the target",
    "Carry": "Moving the line to the target",
    "Sort": "Sorting the colours",
}
