import os
import signal
import socket
import threading

import btft
import joblib
import pytest
from btft.cli import main
from distributed import Client, LocalCluster
from helpers import BTFT, CLI, python, wait_until


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client


def tasks_done(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_the_book_simulates_on_the_scheduler(client, empty_cache, tmp_path):
    empty_cache()
    before = tasks_done(client)
    arguments = "book", "corner_strategies", "-p", "trials", 32, "--out", tmp_path / "out"
    done = python(*CLI, *arguments, "--scheduler", client.scheduler.address)
    assert done.returncode == 0, done.stderr
    assert tasks_done(client) > before


def test_a_sweep_survives_a_killed_worker(client, empty_cache):
    def diagram():
        return btft.phase_diagram(btft.Game("tau11"), BTFT, grid=4)

    folder, pieces_at_kill = empty_cache(), []
    victim = next(iter(client.run(os.getpid).values()))

    def kill():
        wait_until(lambda: len(list(folder.glob("*.bin"))) >= 3)
        os.kill(victim, signal.SIGKILL)
        pieces_at_kill.append(len(list(folder.glob("*.bin"))))

    killer = threading.Thread(target=kill)
    killer.start()
    with joblib.parallel_config(backend="dask"):
        remote = diagram()
    killer.join()
    assert pieces_at_kill[0] < len(list(folder.glob("*.bin")))
    empty_cache()
    assert remote.equals(diagram())


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer(listening, capsys, tmp_path):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert main(["book", "game", "--scheduler", address, "--out", str(tmp_path)]) == 2
    assert f"{address}', which does not answer" in capsys.readouterr().err
