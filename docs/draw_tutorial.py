"""Follows tutorial.md, and renews its pictures and its printed output: python docs/draw_tutorial.py"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

PAGE = Path(__file__).with_name("tutorial.md")
FILE = re.compile(r"Save this\sas\s`(.+)`:\n\n```\w+\n((?s:.*?))```")
SESSION = re.compile(r"```(sh|console)\n(.*?)```", re.DOTALL)
PICTURE = re.compile(r"\]\(tutorial-(.+?)\)")


def follow(page, folder):
    """Does in the folder what the page says. Gives the page with today's output, and each exit code.

    A `console` block shows its commands after a $, with their output. An `sh` block shows only commands.
    """
    codes = {}

    def transcript(command):
        ran = subprocess.run(
            [sys.executable, "-m", *shlex.split(command)], cwd=folder, capture_output=True, encoding="utf-8"
        )
        codes[command] = ran.returncode
        return f"$ {command}\n{ran.stderr}{ran.stdout}"

    def renewed(block):
        kind, text = block.groups()
        commands = text.splitlines() if kind == "sh" else re.findall(r"^\$ (.*)", text, re.MULTILINE)
        printed = "".join(map(transcript, commands))
        return block[0] if kind == "sh" else f"```console\n{printed}```"

    for name, text in FILE.findall(page):
        Path(folder, name).write_text(text, encoding="utf-8")
    return SESSION.sub(renewed, page), codes


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        page, _ = follow(PAGE.read_text("utf-8"), folder)
        PAGE.write_text(page, encoding="utf-8")
        for name in PICTURE.findall(page):
            shutil.copy(Path(folder, name), PAGE.with_name(f"tutorial-{name}"))
