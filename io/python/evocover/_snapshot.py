"""A file of what a run in progress has finished. Only the program can read journals, so it makes the file."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path


def has_run(path: str) -> bool:
    """Whether a run on this output has begun, and not been merged."""
    return os.path.exists(f"{path}.parts/manifest")


def _program() -> str | None:
    built = Path(__file__).resolve().parent.parent.parent.parent / "build" / "evocover"
    return shutil.which(os.environ.get("EVOCOVER", "evocover")) or shutil.which(str(built))


def write(path: str, copy: str) -> str:
    """Returns why it could not be made, or nothing."""
    if not (program := _program()):
        return "the program evocover is needed for that; put it on PATH, or set EVOCOVER to its path"
    done = subprocess.run([program, "merge", os.path.abspath(path), "-o", copy], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace")
    return (done.stderr.strip() or f"{program} ended with status {done.returncode}") if done.returncode else ""
