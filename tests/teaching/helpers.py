import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def teach(*arguments):
    command = [sys.executable, "-m", "tools.exercises", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
