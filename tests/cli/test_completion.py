"""The Tab key. A shell runs the command with the line in COMP_LINE, and takes what it suggests."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from pivotplan.cli import main
from pivotplan.cli.app import COMMANDS


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("spin.json").touch()
    Path("specials").mkdir()


@pytest.fixture
def offered(monkeypatch, tmp_path_factory):
    def offered(line):
        answer = tmp_path_factory.mktemp("shell") / "answer"
        asked = {
            "_ARGCOMPLETE": "1",
            "_ARGCOMPLETE_SUPPRESS_SPACE": "1",
            "_ARGCOMPLETE_STDOUT_FILENAME": answer,
        }
        for name, value in (asked | {"COMP_LINE": line, "COMP_POINT": len(line)}).items():
            monkeypatch.setenv(name, str(value))
        # argcomplete would take over the descriptor 9, which here is pytest's.
        monkeypatch.setattr("argcomplete.CompletionFinder._init_debug_stream", lambda _: None)
        with suppress(SystemExit):
            main()
        return set(answer.read_text().split()) if answer.exists() else set()

    return offered


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("pivotplan ", " ".join(COMMANDS)),
        ("pivotplan --v", "--version"),
        ("pivotplan fly ", ""),
        ("pivotplan plan sp", "spin.json specials/ spiral:"),
        ("cd a && bin/pivotplan plan a.txt --parallel w", "word:"),
        ("pivotplan plan disc:9,s", "disc:9,seed="),
        ("pivotplan plan disc:9,seed=1,s", ""),
        ("pivotplan plan logo.png:9,lattice=s", "logo.png:9,lattice=square"),
        ("pivotplan plan --me", "--method --memory-limit"),
        ("pivotplan plan --method p", "patterns"),
        ("pivotplan plan --lattice ", "hex square cube fcc"),
        ("pivotplan plan --lattice hex --model ", "restricted monkey"),
        ("pivotplan plan --seed ", ""),
        ("pivotplan plan -o sp", "spin.json specials/"),
        ("pivotplan verify sp", "spin.json specials/"),
        ("pivotplan show a --overlay target,b", "target,blocks"),
        ("pivotplan gadget check le", "leapfrog"),
        ("pivotplan batch a b --method auto,d", "auto,direct"),
    ],
)
def test_what_the_tab_key_offers(line, words, offered):
    assert offered(line) == set(words.split())


@pytest.mark.parametrize(
    ("shell", "script"),
    [
        ("fish", "pivotplan completion fish | source; complete -C 'pivotplan plan --method u'"),
        (
            "bash",
            'eval "$(pivotplan completion bash)"; COMP_LINE="pivotplan plan --method u"; COMP_POINT=25; '
            '_python_argcomplete pivotplan; echo "${COMPREPLY[@]}"',
        ),
    ],
)
def test_a_shell_completes_with_the_script(shell, script, tmp_path):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    Path("pivotplan").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m pivotplan "$@"\n')
    Path("pivotplan").chmod(0o755)
    env = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}", "HOME": str(tmp_path)}
    done = subprocess.run([shell, "-c", script], env=env, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["universal"]
