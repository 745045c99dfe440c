"""A slice of `benchmarks/mutations.py`."""

import re
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "benchmarks/mutations.py"


def test_damaged_files_are_read_or_refused_by_every_parser():
    run = subprocess.run([sys.executable, SCRIPT, "--count", "1300"], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    rows = re.findall(r"\| ([0-9]+) \| ([0-9]+) \| 0 \|", run.stdout)
    assert len(rows) == 19
    assert all(int(read) and int(refused) for read, refused in rows)
