"""End a process when another one has ended, even by SIGKILL.

As a script, `tether.py PID MODULE:FUNCTION ARGUMENT...` runs a program that is tethered to PID.
With `--` for the module, the arguments are a command of any kind.
It imports nothing from btft, so that it starts at once.
"""

import contextlib
import importlib
import os
import subprocess
import sys
import threading
import time

import psutil


def end_family(pid: int) -> None:
    """Kill a process and its descendants."""
    with contextlib.suppress(psutil.NoSuchProcess):
        head = psutil.Process(pid)
        descendants = head.children(recursive=True)
        for process in [*descendants, head]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()


def tether(pid: int) -> None:
    """End this process and its descendants once the process `pid` has ended."""

    def watch() -> None:
        with contextlib.suppress(psutil.NoSuchProcess):
            leader = psutil.Process(pid)
            while leader.is_running() and leader.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.2)
        end_family(os.getpid())

    threading.Thread(target=watch, daemon=True).start()


def tethered_command(program: str, *arguments: str) -> list[str]:
    """Runs `program` in this interpreter, for no longer than this process lives."""
    return [sys.executable, "-P", __file__, str(os.getpid()), program, *arguments]


if __name__ == "__main__":
    tether(int(sys.argv[1]))
    del sys.argv[:2]  # the program sees its own name and arguments
    if sys.argv[0] == "--":
        sys.exit(subprocess.call(sys.argv[1:]))
    module, _, function = sys.argv[0].partition(":")
    sys.exit(getattr(importlib.import_module(module), function)())
