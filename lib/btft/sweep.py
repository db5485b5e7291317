"""Run many jobs: cut them into pieces, reuse the cached ones, and hand the rest to joblib."""

import contextlib
import threading
import uuid
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError

import joblib
import numpy as np
from tqdm import tqdm

from btft import cache
from btft.engine.compiler import SOURCE_HASH
from btft.engine.estimator import Estimate, estimate, expected_cost
from btft.engine.job import Job
from btft.progress import progress_bar

# In belief cells. A kill loses half a second a core, and a small sweep still fills the cores.
SMALLEST_PIECE, LARGEST_PIECE, PIECES_WANTED = 2e7, 5e8, 16


class _Watch:
    """Lets the threads of one sweep move its bar, and tells them when it has been abandoned."""

    def __init__(self, bar: tqdm, costs: dict[int, float]) -> None:
        self.bar, self.left, self.lock = bar, dict(costs), threading.Lock()
        self.abandoned = False

    def report(self, piece: int, cost: float) -> None:
        if self.abandoned:
            raise CancelledError
        with self.lock:
            cost = min(cost, self.left[piece])
            self.left[piece] -= cost
            self.bar.update(min(cost, self.bar.total - self.bar.n))


# By name, because a watch cannot travel to another process. Workers there find none.
_watches: dict[str, _Watch] = {}


@contextlib.contextmanager
def _watching(name: str, costs: dict[int, float]) -> Iterator[_Watch]:
    with progress_bar("Simulating", sum(costs.values())) as bar:
        watch = _watches[name] = _Watch(bar, costs)
        try:
            yield watch
        finally:
            watch.abandoned = True
            del _watches[name]


def _simulate(sweep: str, piece: int, jobs: list[Job], source: str) -> tuple[int, np.ndarray]:
    if source != SOURCE_HASH:
        raise RuntimeError("a worker has another version of btft; install the same one everywhere")
    watch = _watches.get(sweep)
    rows = []
    for job in jobs:
        result = estimate(job, lambda cost: watch.report(piece, cost) if watch else None)
        rows.append([*result.means, *result.variances, *result.plain_variances, *result[3:]])
    return piece, np.array(rows)


def _unpack(row: list[float]) -> Estimate:
    n = len(row) // 3
    means, variances, plain = tuple(row[:n]), tuple(row[n : 2 * n]), tuple(row[2 * n : 3 * n])
    return Estimate(means, variances, plain, int(row[-2]), int(row[-1]))


def _cut(jobs: list[Job]) -> tuple[list[list[Job]], list[float]]:
    """The pieces and their costs. They depend on the jobs alone, so a rerun finds them again."""
    job_costs = [expected_cost(job) for job in jobs]
    budget = min(max(sum(job_costs) / PIECES_WANTED, SMALLEST_PIECE), LARGEST_PIECE)
    pieces: list[list[Job]] = []
    costs: list[float] = []
    for job, cost in zip(jobs, job_costs, strict=True):
        if not pieces or costs[-1] + cost > budget:
            pieces.append([])
            costs.append(0)
        pieces[-1].append(job)
        costs[-1] += cost
    return pieces, costs


def run_jobs(jobs: Sequence[Job]) -> list[Estimate]:
    """An estimate for each job: on all cores, or wherever `joblib.parallel_config` says."""
    pieces, costs = _cut(list(dict.fromkeys(jobs)))
    keys = [cache.key("estimates", map(Job.fingerprint, piece)) for piece in pieces]
    results = {i: rows for i, key in enumerate(keys) if (rows := cache.read(key)) is not None}
    missing = {i: cost for i, cost in enumerate(costs) if i not in results}
    if missing:
        parallel = joblib.Parallel(
            n_jobs=joblib.parallel.get_active_backend()[1] or -1,
            prefer="threads",
            batch_size=1,
            return_as="generator_unordered",
        )
        name = uuid.uuid4().hex
        with _watching(name, missing) as watch:
            tasks = (joblib.delayed(_simulate)(name, i, pieces[i], SOURCE_HASH) for i in missing)
            for i, rows in parallel(tasks):
                cache.write(keys[i], rows)
                results[i] = rows
                watch.report(i, costs[i])
    estimates = {
        job: _unpack(row)
        for i, piece in enumerate(pieces)
        for job, row in zip(piece, results[i].reshape(len(piece), -1).tolist(), strict=True)
    }
    return [estimates[job] for job in jobs]
