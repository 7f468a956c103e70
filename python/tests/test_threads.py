"""Jobs beside other threads, signals and processes. A timeout here only ends a hang."""

import json
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import whipz

# The thread that presses Ctrl-C can only run if the search has released the GIL.
INTERRUPTED = """
import json, signal, sys, threading, time
import whipz

endless, quick = json.loads(sys.argv[1])

def press_ctrl_c():
    start = time.process_time()
    while time.process_time() < start + 1:
        time.sleep(0.01)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=press_ctrl_c).start()
try:
    %s
except KeyboardInterrupt:
    before = time.process_time()
    time.sleep(0.5)
    print(json.dumps([time.process_time() - before, whipz.optimize(quick).worst_db]))
"""


@pytest.mark.parametrize(
    "job",
    [
        "whipz.optimize(endless)",
        "whipz.compare([endless] * 5)",
        "whipz.tradeoff(endless, 'min_spin_rejection', points=200)",
    ],
)
def test_ctrl_c_stops_a_search_and_the_next_one_runs(job, free):
    parts = {
        "r": {"min": 1e4, "max": 1e9, "series": "E192", "tolerance": "5 %"},
        "c": {"min": 1e-12, "max": 1e-9, "series": "E192", "tolerance": "5 %"},
    }
    ladder = [{"series": parts}, {"shunt": parts}] * 16
    endless = {
        **free,
        "ionosphere": "esrange/*",
        "receiver": ladder,
        "objective": "rms",
        "samples": 100_000,
    }
    script = [sys.executable, "-c", INTERRUPTED % job, json.dumps([endless, free])]
    done = subprocess.run(script, stdout=subprocess.PIPE, timeout=60, check=True)
    work_afterwards, worst_db = json.loads(done.stdout)
    assert work_afterwards < 0.1
    assert worst_db == whipz.optimize(free).worst_db


def worst_db(scenario):
    return whipz.optimize(scenario).worst_db


def test_threads_get_the_same_answer(free):
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(worst_db, [free] * 6)) == [worst_db(free)] * 6


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
def test_a_forked_process_gets_the_same_answer(free):
    expected = worst_db(free)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(worst_db, [free]).get(timeout=60) == expected
