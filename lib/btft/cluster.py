"""Reach a Dask scheduler, or say quickly why not."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import Any

SECONDS_TO_ANSWER = 5


async def _greet(address: str) -> None:
    """Dask's own timeout does not cover a port that accepts the call and then says nothing."""
    from distributed import Security, comm

    options = Security().get_connection_args("client")
    async with asyncio.timeout(SECONDS_TO_ANSWER):
        channel = await comm.connect(address, timeout=SECONDS_TO_ANSWER, **options)
    await channel.close()


def connect(address: str) -> Any:
    """A `distributed.Client` on a scheduler that has at least one worker."""
    try:
        from distributed import Client
    except ImportError as error:
        raise ValueError(
            'a scheduler needs Dask: in a checkout, run pip install ".[cluster]"'
        ) from error
    try:
        with ThreadPoolExecutor(1) as thread:  # a notebook's own thread already has an event loop
            thread.submit(asyncio.run, _greet(address)).result()
        client = Client(address, timeout=SECONDS_TO_ANSWER)
    except (OSError, TypeError, ValueError) as error:
        raise ValueError(
            f"scheduler must be the address of a running Dask scheduler, such as "
            f"tcp://127.0.0.1:8786; got {address!r}, which does not answer "
            f"({str(error) or 'timed out'})"
        ) from None
    try:
        client.wait_for_workers(1, timeout=SECONDS_TO_ANSWER)
    except TimeoutError:
        client.close()
        raise ValueError(f"the scheduler at {address!r} has no workers") from None
    return client
