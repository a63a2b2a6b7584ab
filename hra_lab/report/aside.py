"""Slow work on a second core, while the report goes on."""

import multiprocessing
import os
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import TypeVar

T = TypeVar("T")


def aside(work: Callable[[], T]) -> Callable[[], T]:
    """Start `work`, and return a function that waits for its answer.

    Only Linux can copy this process safely and at no cost. Elsewhere, or if the copy fails, the
    work is done here when it is asked for, and so raises its errors here too.
    """
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        return cache(work)
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run() -> None:
        receiver.close()
        with suppress(Exception):
            sender.send(work())

    helper = context.Process(target=run, daemon=True)
    with warnings.catch_warnings(), suppress(OSError):
        warnings.simplefilter("ignore", DeprecationWarning)  # of threads, which `work` never meets
        helper.start()
    sender.close()

    @cache
    def answer() -> T:
        try:
            with receiver:
                return receiver.recv()
        except EOFError:
            return work()

    return answer
