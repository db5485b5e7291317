"""Reach a Dask scheduler, or say quickly why not."""

from typing import Any

SECONDS_TO_ANSWER = 5


def connect(address: str) -> Any:
    """A `distributed.Client` on a scheduler that has at least one worker."""
    try:
        from distributed import Client
    except ImportError as error:
        raise ValueError(
            'a scheduler needs Dask: in a checkout, run pip install ".[cluster]"'
        ) from error
    try:
        client = Client(address, timeout=SECONDS_TO_ANSWER)
    except (OSError, ValueError) as error:
        raise ValueError(
            f"scheduler must be the address of a running Dask scheduler, such as "
            f"tcp://127.0.0.1:8786; got {address!r}, which does not answer ({error})"
        ) from None
    try:
        client.wait_for_workers(1, timeout=SECONDS_TO_ANSWER)
    except TimeoutError:
        client.close()
        raise ValueError(f"the scheduler at {address!r} has no workers") from None
    return client
