"""Read and write beside the valuation, each in a thread. pyarrow lets other threads run while it works."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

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
def behind(write: Callable[[Item], None]) -> Iterator[Callable[[Item], None]]:
    """A `write` that waits only for the item before. Its error comes with the next item, or at the block's end."""
    last: list[Future[None]] = []

    def wait() -> None:
        if last:
            last.pop().result()

    def hand_over(item: Item) -> None:
        wait()
        last.append(thread.submit(write, item))

    with ThreadPoolExecutor(1) as thread:
        yield hand_over
        wait()
