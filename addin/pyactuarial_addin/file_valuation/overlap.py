"""Read and write beside the valuation, each in a thread. pyarrow lets other threads run while it works."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

Item = TypeVar("Item")


@contextmanager
def ahead(items: Iterator[Item]) -> Iterator[Iterator[Item]]:
    """The same items, none of which may be None. The next one is fetched while the last is in use."""

    def fetched() -> Iterator[Item]:
        coming = thread.submit(lambda: next(items, None))
        while (item := coming.result()) is not None:
            coming = thread.submit(lambda: next(items, None))
            yield item

    with ThreadPoolExecutor(1) as thread:
        yield fetched()


@contextmanager
def behind(
    write: Callable[[Any], object], spell: Callable[[Any], Any] = lambda item: item
) -> Iterator[Callable[..., None]]:
    """A function that takes items, and has each spelt and written in their order.

    It waits only for the items of the call before, and meanwhile spells those that the thread has not reached. An
    error comes with a later call, or at the block's end.
    """
    writes: list[Future[object]] = []
    unspelt: list[Any] = []  # the items of the last of the `writes`

    def catch_up() -> None:
        spelt = []
        while unspelt and writes[-1].cancel():
            writes.pop()
            spelt.append(spell(unspelt.pop()))
        wait()
        writes.extend(thread.submit(write, one) for one in reversed(spelt))

    def wait() -> None:
        while writes:
            writes.pop(0).result()

    def hand_over(*items: Any) -> None:
        catch_up()
        unspelt[:] = items
        writes.extend(thread.submit(lambda item: write(spell(item)), item) for item in items)

    thread = ThreadPoolExecutor(1)
    try:
        yield hand_over
        catch_up()
        wait()
    finally:
        thread.shutdown(cancel_futures=True)
