"""What takes real processes: kills, interrupts, terminals, other processors, edited sources."""

import os
import pty
import shutil
import signal
import subprocess
import sys
import termios

import btft
import pytest
from btft.running import sweep
from helpers import BTFT, ROOT, cached, python, wait_until
from jupyter_client.manager import run_kernel

pytestmark = pytest.mark.slow

SWEEP = "import btft; t = btft.phase_diagram(btft.Game('tau10'), btft.Bayesian(), grid=4)"
LONG_MATCH = "import btft; b = btft.Bayesian(); btft.play(btft.Game(), b, b, trials={})"


def start(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], **options)


def test_a_killed_sweep_resumes(empty_cache, monkeypatch):
    folder = empty_cache()
    with start(SWEEP) as process:
        wait_until(lambda: cached(folder) >= 20)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    jobs, estimate = [], sweep.estimate
    monkeypatch.setattr(sweep, "estimate", lambda job, report: jobs.append(job) or estimate(job))
    resumed = btft.phase_diagram(btft.Game("tau10"), BTFT, grid=4)
    assert 0 < len(jobs) < 4**4 - 10
    empty_cache()
    assert resumed.equals(btft.phase_diagram(btft.Game("tau10"), BTFT, grid=4))


def test_a_killed_pairing_resumes_with_the_same_bits(empty_cache, monkeypatch):
    folder, trials = empty_cache(), 8 * sweep.LARGEST_PART
    with start(LONG_MATCH.format(trials)) as process:
        wait_until(lambda: cached(folder) >= 1)
        process.kill()
    jobs, estimate = [], sweep.estimate
    monkeypatch.setattr(sweep, "estimate", lambda job, report: jobs.append(job) or estimate(job))
    resumed = btft.play(btft.Game(), BTFT, BTFT, trials=trials)
    assert 0 < len(jobs) < 8 and resumed.trials == trials
    empty_cache()
    assert resumed == btft.play(btft.Game(), BTFT, BTFT, trials=trials)


def test_two_runs_share_a_folder(empty_cache):
    folder = empty_cache()
    runs = [start(f"{SWEEP}; print(t.to_csv())", stdout=subprocess.PIPE) for _ in range(2)]
    first, second = (run.communicate()[0] for run in runs)
    assert first == second != b""
    assert cached(folder) == 4**4 + 1


def test_a_terminal_shows_progress_and_ctrl_c_stops_hours_of_work(empty_cache):
    empty_cache()
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    # The threads must stop too, which an exiting interpreter would hide.
    code = f"""
import signal, sys, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {LONG_MATCH.format("10**10")}
except KeyboardInterrupt:
    import time
    def busy():
        return any("engine" in f.f_code.co_filename for f in sys._current_frames().values())
    while busy():
        time.sleep(0.1)
    sys.exit(7)
"""
    process = start(code, stderr=theirs)
    os.close(theirs)
    try:
        seen = b""
        while b"Simulating" not in seen:
            seen += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 7
    finally:
        process.kill()
        os.close(ours)


@pytest.mark.parametrize("live", [True, False])
def test_jupyter_shows_progress_only_to_a_person_and_erases_it(live, empty_cache):
    empty_cache()
    messages = []
    with run_kernel() as client:
        # The bar waits a second before it appears, however fast the machine is.
        code = "import time; from btft.running import sweep; play = sweep.estimate\n"
        code += "sweep.estimate = lambda *job: time.sleep(1.5) or play(*job)\n"
        code += LONG_MATCH.format("10**5") + ";"
        client.execute_interactive(code, allow_stdin=live, output_hook=messages.append, timeout=300)
    assert not [m for m in messages if m["msg_type"] in ("stream", "error")]
    shown = [m["content"]["data"]["text/plain"] for m in messages if "display" in m["msg_type"]]
    assert ("Simulating" in "".join(shown) and shown[-1] == "") if live else not shown


def test_another_processor_gives_the_same_bits(empty_cache):
    code = """
import btft
game, opponent = btft.Game("tau10", error=0.01), btft.Reactive(0.8, 0.2, 0.6, 0.4)
for player in btft.Bayesian(), btft.Bayesian(prior_weight=0.8, generosity=0.3):
    print(repr(btft.play(game, player, opponent)), repr(btft.play(game, player, player, trials=99)))
"""
    native = python("-c", code, BTFT_CACHE=str(empty_cache()))
    generic = python("-c", code, BTFT_CACHE=str(empty_cache()), NUMBA_CPU_NAME="generic")
    assert "payoffs" in native.stdout
    assert generic.stdout == native.stdout


def test_an_edit_deep_in_the_engine_is_never_answered_from_a_cache(tmp_path, empty_cache):
    empty_cache()
    code = "import btft; b = btft.Bayesian(); print(btft.play(btft.Game(), b, b, trials=64))"
    shutil.copytree(ROOT / "lib" / "btft", tmp_path / "btft")  # with numba's compiled files
    before = python("-c", code, cwd=tmp_path)
    streams = tmp_path / "btft" / "engine" / "streams.py"
    streams.write_text(streams.read_text().replace("0x9E3779B97F4A7C15", "0x9E3779B97F4A7C17"))
    after = python("-c", code, cwd=tmp_path)
    assert "payoffs" in before.stdout and "payoffs" in after.stdout
    assert after.stdout != before.stdout
