"""Maps a function over items, on this machine's cores or on a Dask cluster."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Any, TypeVar

from darwinop.core.errors import DeviceError, InputError
from darwinop.runner.processes import ONE_THREAD, STOP_SIGNALS, cores, interruptible

Item = TypeVar("Item")
Answer = TypeVar("Answer")

ATTEMPTS = 3  # at an item whose worker dies
LOST = "its worker process died each time it was tried"


def _give_up(item: object, reason: str) -> Any:
    raise DeviceError(f"a job was given up: {reason}")


class Pool:
    """`jobs` worker processes (default: one a core), or the workers of the Dask scheduler at that address.

    Use it in a `with` block. Functions, items and answers are pickled, and nothing passes through the disk.
    """

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        self._jobs = jobs
        self._client = _connect(scheduler) if scheduler else None
        # An executor for each worker, so that one worker's death does not break the others' work.
        self._idle: list[ProcessPoolExecutor] = []
        self._busy: dict[Future[Any], tuple[ProcessPoolExecutor, Any, int]] = {}

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *_: object) -> None:
        if self._client:
            self._client.close()
        self._abandon()
        for worker in self._idle:
            worker.shutdown()

    def map_unordered(
        self, function: Callable[[Item], Answer], items: Iterable[Item], lost: Callable[[Item, str], Answer] = _give_up
    ) -> Iterator[tuple[Item, Answer]]:
        """Each item with its answer, as they finish. Items are drawn only as workers come free.

        An exception in `function` is raised here. An item whose worker dies is tried again; if that keeps
        happening, `lost(item, reason)` gives its answer.
        """
        return (self._on_cluster if self._client else self._on_cores)(function, iter(items), lost)

    def _on_cores(
        self, function: Callable[[Item], Answer], items: Iterator[Item], lost: Callable[[Item, str], Answer]
    ) -> Iterator[tuple[Item, Answer]]:
        def start(item: Item, attempt: int) -> None:
            worker = self._idle.pop() if self._idle else _new_worker()
            try:
                # A new worker inherits this, so that Ctrl-C during its imports prints no traceback.
                with _ctrl_c_held_back():
                    self._busy[worker.submit(_call, function, item)] = worker, item, attempt
            except BrokenProcessPool:
                start(item, attempt)

        self._abandon()
        for item in islice(items, self._jobs or cores()):
            start(item, 1)
        while self._busy:
            future = next(iter(wait(self._busy, return_when=FIRST_COMPLETED).done))
            worker, item, attempt = self._busy.pop(future)
            if not isinstance(future.exception(), BrokenProcessPool):
                self._idle.append(worker)
                yield item, future.result()
            elif attempt < ATTEMPTS:
                start(item, attempt + 1)
                continue
            else:
                yield item, lost(item, LOST)
            for following in islice(items, 1):
                start(following, 1)

    def _on_cluster(
        self, function: Callable[[Item], Answer], items: Iterator[Item], lost: Callable[[Item, str], Answer]
    ) -> Iterator[tuple[Item, Answer]]:
        import distributed

        dask: Any = distributed
        client: Any = self._client
        finishing, pending = dask.as_completed(loop=client.loop), dict[Any, Item]()

        def top_up() -> None:
            # Counted anew each time, because workers come and go.
            room = self._jobs or 2 * max(1, sum(client.nthreads().values()))
            for item in islice(items, max(0, room - len(pending))):
                future = client.submit(function, item, pure=False)
                pending[future] = item
                finishing.add(future)

        top_up()
        for future in finishing:
            item = pending.pop(future)
            if future.cancelled():
                raise DeviceError("the Dask scheduler went away")
            try:
                answer = future.result()
            except dask.KilledWorker:
                answer = lost(item, LOST)
            yield item, answer
            top_up()

    def _abandon(self) -> None:
        """Ends the work that nobody will collect."""
        workers = [worker for worker, _, _ in self._busy.values()]
        self._busy.clear()
        for worker in workers:
            # Before Python 3.14 an executor has no public way to end a running call.
            for process in list((worker._processes or {}).values()):
                process.terminate()
        for worker in workers:
            worker.shutdown()


@contextlib.contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    _mask_ctrl_c(True)
    try:
        yield
    finally:
        _mask_ctrl_c(False)


def _mask_ctrl_c(masked: bool) -> None:
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_BLOCK if masked else signal.SIG_UNBLOCK, [signal.SIGINT])


def _new_worker() -> ProcessPoolExecutor:
    for name, value in ONE_THREAD.items():
        os.environ.setdefault(name, value)
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)


def _follow_parent() -> None:
    """Makes a worker end quietly on Ctrl-C, and when its parent is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    _mask_ctrl_c(False)
    threading.Thread(target=watch, daemon=True).start()


def _call(function: Callable[[Item], Answer], item: Item) -> Answer:
    try:
        with interruptible():
            return function(item)
    except KeyboardInterrupt:
        os._exit(130)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask: pip install "dask[distributed]"') from None
    dask: Any = distributed
    try:
        return dask.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
