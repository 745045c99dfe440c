"""The typeface of PNG and PDF files and of movies: Roboto, which has Latin, Greek and Cyrillic letters."""

from importlib.resources import files

FILE = str(files("font_roboto") / "files" / "Roboto-Regular.ttf")
