"""Run tasks on a Dask cluster, in order and with few of them in flight."""

import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from importlib.metadata import version
from typing import Any, TypeVar

from pyactuarial.errors import UnreadableError

Result = TypeVar("Result")
#: Seconds to wait for the scheduler, and then for its first worker.
PATIENCE = 20.0
VERSION = version("pyactuarial")


def on_cluster(address: str, work: Callable[..., Result], tasks: Iterable[tuple[Any, ...]]) -> Iterator[Result]:
    """`work(*task)` for each task. The tasks travel to the workers, which need no access to the files."""
    try:
        import distributed
    except ImportError:
        raise UnreadableError('A scheduler needs Dask. Install it with: pip install "pyactuarial[dask]"') from None
    try:
        client = distributed.Client(address, timeout=PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UnreadableError(f"No Dask scheduler answers at {address} ({str(error)[:100]}).") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise UnreadableError(f"The Dask scheduler at {address} has no workers. Start one.") from None
        _check_versions(client)
        pending: deque[distributed.Future] = deque()
        room = 2 * sum(client.nthreads().values())
        try:
            for task in tasks:
                # Unlike scattered data, a task's own arguments outlive a worker that dies.
                with warnings.catch_warnings():
                    warnings.filterwarnings("ignore", "Sending large graph")
                    pending.append(client.submit(work, *task, pure=False))
                if len(pending) >= room:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except (distributed.KilledWorker, distributed.CancelledError) as error:
            raise UnreadableError(f"The Dask cluster gave up a part of the policies ({str(error)[:200]}).") from None


def _check_versions(client: Any) -> None:
    """The report names one version, so every worker must run it."""
    for worker, theirs in client.run(version, "pyactuarial", on_error="return").items():
        if theirs != VERSION:
            raise UnreadableError(f"The Dask worker {worker} lacks pyactuarial {VERSION}. Install that version there.")
