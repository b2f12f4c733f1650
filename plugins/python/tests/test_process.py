"""The package within a running program: signals, threads, processes, notebooks, and the command."""

import _thread
import json
import multiprocessing
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbclient
import nbformat
import pytest
import recurra

ROOT = Path(__file__).parents[3]
ENDLESS = random.Random(1).choices(range(10), k=200_000)


@pytest.mark.parametrize("keys", [{}, {"algorithm": "berlekamp-massey"}])
def test_another_thread_runs_during_a_solve_and_can_interrupt_it(keys):
    # A shell starts its background jobs with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        recurra.sequence(ENDLESS, seconds=10, **keys)
    assert recurra.sequence([1, 2, 4]).coefficients == [-2, 1]


def test_a_deadline_is_a_limit():
    with pytest.raises(recurra.Error) as caught:
        recurra.sequence(ENDLESS, seconds=0.05)
    assert caught.value.kind == "limit"


def test_progress_comes_on_the_calling_thread_and_may_stop_the_work():
    def report(stage, done, total):
        raise LookupError(threading.get_ident(), type(stage), type(done), type(total))

    with pytest.raises(LookupError) as caught:
        recurra.sequence(ENDLESS[:20_000], progress=report, seconds=10)
    assert caught.value.args == (threading.get_ident(), str, int, int)


@pytest.mark.parametrize("method", ["threads", "fork", "spawn"])
def test_pools(method):
    sequences = [[ratio**k for k in range(40)] for ratio in range(2, 6)]
    expected = [recurra.sequence(terms) for terms in sequences]
    with ThreadPoolExecutor(2) if method == "threads" else multiprocessing.get_context(method).Pool(2) as pool:
        assert list(pool.map(recurra.sequence, sequences)) == expected


def test_the_command_is_installed():
    command = [Path(sys.executable).with_name("recurra"), "sequence", "1", "2", "4", "--json"]
    assert json.loads(subprocess.check_output(command)) == recurra.sequence([1, 2, 4]).data
    assert subprocess.run([*command, "--field", "GF(6)"], capture_output=True, check=False).returncode == 2


def test_nothing_else_is_imported():
    script = "import recurra, sys; recurra.sequence([1, 2]); print({'numpy', 'sympy', 'galois'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_the_stubs_are_those_of_the_module(tmp_path):
    (tmp_path / "mypy.ini").write_text(
        "[mypy]\n[mypy-flint.*,galois.*,sage.*,sympy.*]\nfollow_imports = skip\nignore_missing_imports = true\n"
    )
    subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "recurra._native", "--mypy-config-file", tmp_path / "mypy.ini"],
        check=True,
    )


def test_the_notebook_runs_and_draws():
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    shown = {kind for cell in notebook.cells for output in cell.get("outputs", ()) for kind in output.get("data", ())}
    assert {"text/latex", "image/svg+xml"} <= shown
