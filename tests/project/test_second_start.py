"""nbval, with the plugin `second_start`."""

import nbformat
import pytest
from helpers import ROOT, python

TAKE_A_PORT = """
import os
import socket

from jupyter_client import KernelManager

launch, taken = KernelManager._async_launch_kernel, []


async def launch_with_a_port_taken(manager, *arguments, **options):
    if len(taken) < int(os.environ["TIMES"]):
        taken.append(socket.create_server((manager.ip, manager.shell_port)))
    await launch(manager, *arguments, **options)


KernelManager._async_launch_kernel = launch_with_a_port_taken
"""


@pytest.mark.slow
@pytest.mark.parametrize(("times", "code"), [("1", 0), ("2", 1)])
def test_a_kernel_may_lose_its_port_once_but_not_twice(tmp_path, times, code):
    (tmp_path / "conftest.py").write_text(TAKE_A_PORT)
    notebook = tmp_path / "empty.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("pass")]), notebook)
    options = "-c", ROOT / "pyproject.toml", "--nbval", "--nbval-current-env"
    done = python("-m", "pytest", *options, notebook, TIMES=times)
    assert done.returncode == code, done.stdout
    assert "Starting the kernel again: Kernel died before replying" in done.stdout
