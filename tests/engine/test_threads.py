import io
import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import pandas as pd
import pytest
from reference import heavy_tailed
from threadpoolctl import threadpool_info, threadpool_limits

import bplp
from bplp.engine import progress
from bplp.engine.threads import Runner


@contextmanager
def dask():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client.get_executor()


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("executor", [ThreadPoolExecutor, processes, dask])
def test_any_executor_gives_the_serial_results(executor, women):
    panel, methods = {"a": women, "b": heavy_tailed(40, 30)}, [*bplp.PAPER_METHODS, "bicm_ease"]
    serial = bplp.compare(panel, methods, repeats=3, workers=1)
    with executor() as pool:
        spread = bplp.compare(panel, methods, repeats=3, executor=pool)
        assert pool.submit(abs, -1).result() == 1  # it is still the caller's to use
    pd.testing.assert_frame_equal(spread, serial, check_exact=True)


def test_threads_over_splits_give_the_serial_results():
    net = heavy_tailed(300, 400)
    serial, threaded = (bplp.compare(net, repeats=3, workers=n) for n in (1, 3))
    pd.testing.assert_frame_equal(serial, threaded, check_exact=True)


def test_blas_has_one_thread_until_the_last_of_overlapping_runs_ends():
    def blas_threads(_=None):
        return [p["num_threads"] for p in threadpool_info() if "numpy" in p["filepath"]]

    with threadpool_limits(2, "blas"):
        before = blas_threads()
        first, second = (Runner(2)(blas_threads, range(2)) for _ in range(2))
        assert next(first) == next(second) == [1] * len(before)
        list(first)
        assert blas_threads() == [1] * len(before)
        list(second)
        assert blas_threads() == before


@pytest.mark.parametrize("own_executor", [False, True])
def test_an_interrupt_neither_waits_for_running_jobs_nor_starts_the_rest(own_executor):
    release, started, finished = threading.Event(), [], []

    def job(n):
        started.append(n)
        if n == 0:
            raise KeyboardInterrupt
        release.wait(20)
        finished.append(n)

    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(KeyboardInterrupt):
            list(Runner(2, executor=pool if own_executor else None)(job, range(100)))
        assert not finished
        release.set()
    assert len(started) <= 3


@pytest.mark.parametrize(("terminal", "wanted"), [(True, True), (True, False), (False, True)])
def test_a_bar_shows_only_at_a_terminal(terminal, wanted, monkeypatch, women):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setattr(progress, "DELAY", 0)
    bplp.compare(women, progress=wanted)
    assert ("0/10" in screen.getvalue()) == (terminal and wanted)
