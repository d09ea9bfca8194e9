"""Processes, Dask, threads and interruptions never change a byte."""

import functools
import os
import random
import resource
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import flint
import pytest

import precise_ilt as ilt
from precise_ilt.tables import cluster
from precise_ilt.tables import request as requests
from precise_ilt.tables.request import Request
from tests.helpers import ROOT, command

GRIDS = {"t": "1:6", "omega": "0.1:1:0.1", "alpha": "1e-3,1"}
LINE = "table lattice-coefficients " + " ".join(f"--{k} {x}" for k, x in GRIDS.items())
LONG = ["table", "eigenvalue", "--s", "0:1.4:1e-5", "--digits", "5"]


@pytest.fixture(scope="module")
def whole():
    return ilt.table("lattice-coefficients", **GRIDS).to_csv()


@pytest.fixture(scope="module")
def long_table():
    return ilt.table("eigenvalue", s=LONG[3], digits=5).to_csv()


@pytest.fixture
def computed(monkeypatch):
    """Makes blocks small, and lists those that are computed. The fifth one of a run may fail."""
    monkeypatch.setattr(requests, "_BLOCK_ROWS", 12)
    blocks, compute = [], Request.compute

    @functools.wraps(compute)
    def counted(request, block):
        if len(blocks) == 4 and os.environ.get("INTERRUPT"):
            raise KeyboardInterrupt
        blocks.append(block)
        return compute(request, block)

    monkeypatch.setattr(Request, "compute", counted)
    return blocks


def start(*words, **options):
    return subprocess.Popen([sys.executable, "-m", *map(str, words)], cwd=ROOT, **options)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_processes_and_executors(whole, computed):
    assert ilt.table("lattice-coefficients", jobs=2, **GRIDS).to_csv() == whole
    assert not computed
    with ThreadPoolExecutor(3) as pool:
        assert ilt.table("lattice-coefficients", executor=pool, **GRIDS).to_csv() == whole
    assert len(computed) >= 10


def test_an_error_in_a_worker_keeps_its_status():
    line = "table finite-coefficients --t 1:60 --tmax 1:60,60 --omega 1:20 --alpha 1 --jobs 2"
    result = command(*line.split())
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)


def test_threads_at_different_precisions(mp):
    def value(digits):
        flint.ctx.prec = random.choice([10, 53, 300])  # as another library might
        return ilt.eigenvalue("0.3", digits=digits), ilt.lattice_coefficients(
            2, 1, 1, digits=digits
        )

    digits = [5, 50, 20, 35] * 6
    try:
        with ThreadPoolExecutor(6) as pool:
            results = list(pool.map(value, digits))
    finally:
        flint.ctx.prec = 53
    for count, (eigenvalue, coefficient) in zip(digits, results, strict=True):
        assert abs(mp.mpf(eigenvalue) * mp.cosh(mp.pi * 3 / 10) / mp.pi - 1) < 10.0 ** (1 - count)
        assert coefficient == ilt.lattice_coefficients(2, 1, 1, digits=count)


@pytest.mark.parametrize(
    ("damage", "intact"),
    [
        (lambda x: x, slice(4)),
        (lambda x: x[:-9], slice(3)),
        (lambda x: x.replace(b"\n1,0.1,0.001", b"\n1,0.1,0.002"), slice(1, 4)),
        (lambda x: x.replace(b"# block 0:", b"# block 1:", 1), slice(1, 4)),
        (lambda x: b"\0" * 200 + x[200:], slice(1, 4)),
        (lambda x: x[:20], slice(0)),
    ],
)
def test_resume(cli, tmp_path, monkeypatch, whole, computed, damage, intact):
    output, leftovers = tmp_path / "g.csv", tmp_path / "g.csv.resume"
    with monkeypatch.context() as patch:
        patch.setenv("INTERRUPT", "yes")
        assert cli(LINE, "--jobs", 1, "--resume", "-o", output)[0] == 130
    assert not output.exists()
    with pytest.raises(ilt.InputError, match="not a table"):
        ilt.read_table(leftovers)
    kept = leftovers.read_bytes()
    status, _, message = cli(LINE, "--digits", 31, "--resume", "-o", output)
    assert (status, "another request" in message, leftovers.read_bytes()) == (2, True, kept)
    leftovers.write_bytes(damage(kept))
    again = 120 - sum(block.size for block in computed[intact])
    computed.clear()
    monkeypatch.setattr(requests, "_BLOCK_ROWS", 25)  # another cut
    assert cli(LINE, "--jobs", 1, "--resume", "-o", output)[0] == 0
    assert (output.read_text(), sum(block.size for block in computed)) == (whole, again)
    assert list(tmp_path.iterdir()) == [output]


def test_resume_after_a_full_disk_and_a_kill(tmp_path, long_table):
    output, leftovers = tmp_path / "g.csv", tmp_path / "g.csv.resume"
    words = [*LONG, "--resume", "-o", output]
    full = command(
        *words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500_000,) * 2)
    )
    assert (full.returncode, "make room" in full.stderr, output.exists()) == (2, True, False)
    run = start("precise_ilt", *words, "--jobs", 2, stdout=subprocess.PIPE)
    wait_for(lambda: leftovers.stat().st_size > 900_000)
    run.kill()
    assert run.communicate(timeout=60)[0] == b""  # the pipe ends only once the workers have
    assert command(*words).returncode == 0
    assert output.read_text() == long_table


def test_ctrl_c_stops_the_workers(tmp_path):
    words = (
        "table",
        "eigenvalue",
        "--s",
        "0:100:1e-5",
        "--jobs",
        2,
        "--resume",
        "-o",
        tmp_path / "g",
    )
    run = start("precise_ilt", *words, stderr=subprocess.PIPE, start_new_session=True)
    leftovers = tmp_path / "g.resume"
    wait_for(lambda: leftovers.exists() and leftovers.stat().st_size > 1000)
    assert "another run" in command(*words).stderr
    os.killpg(run.pid, signal.SIGINT)
    assert run.communicate(timeout=60)[1] == b"precise-ilt: interrupted\n"
    assert run.returncode == 130


def test_dask_survives_the_loss_of_a_worker(tmp_path, long_table):
    distributed = pytest.importorskip("distributed")
    output, file = tmp_path / "g.csv", tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def launch(*words):
            process = stack.enter_context(start(*words, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        launch("dask", "scheduler", *local, "--port", 0, "--scheduler-file", file)
        worker = "dask", "worker", *local, "--scheduler-file", file, "--no-nanny", "--nthreads", 1
        workers = [launch(*worker, "--local-directory", tmp_path) for _ in range(2)]
        client = stack.enter_context(distributed.Client(scheduler_file=str(file), timeout=120))
        client.wait_for_workers(2, timeout=120)
        run = launch("precise_ilt", *LONG, "--scheduler", client.scheduler.address, "-o", output)
        wait_for(lambda: sum(map(bool, client.processing().values())) == 2)
        workers[0].kill()
        assert run.wait(120) == 0
    assert output.read_text() == long_table


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--t 1:4096 --omega 0.001:2:0.001 --digits 1000", "days on one core"),
        ("--t 20000 --omega 1 --digits 2000", "--force"),
        ("--t 1 --omega 1 --jobs 0", "jobs must be"),
        ("--t 1 --omega 1 --resume", "-o FILE"),
        ("--t 1 --omega 1 --scheduler nonsense://", "no Dask scheduler"),
    ],
)
def test_refusals(cli, options, message):
    status, output, messages = cli(f"table lattice-coefficients --alpha 1e-8 {options}")
    assert (status, output) == (2, "")
    assert message in messages


def test_force_overrides_the_estimate(cli, monkeypatch, whole):
    monkeypatch.setattr("precise_ilt.catalogue.cost.MAX_SECONDS", 1e-6)
    assert cli(LINE)[0] == 2
    assert cli(LINE, "--force")[:2] == (0, whole)
    with pytest.raises(ilt.InputError, match="force=True"):
        ilt.eigenvalue(1)


def test_a_table_imports_no_large_library():
    script = (
        "import sys; from precise_ilt.cli.main import main; main(sys.argv[1:]);"
        "assert not {'sympy', 'matplotlib', 'numpy', 'distributed'} & set(sys.modules)"
    )
    subprocess.run(
        [sys.executable, "-c", script, *LINE.split()], cwd=ROOT, check=True, capture_output=True
    )


def test_jobs_with_flint_threads():
    script = "import flint, precise_ilt as ilt; flint.ctx.threads = 2\n"
    script += "print(len(ilt.table('eigenvalue', s='0:1:1e-4', jobs=2)), flint.ctx.threads)"
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, timeout=60)
    assert run.stdout.split() == [b"10001", b"2"]


class FakeClient:
    """What `Cluster` asks of Dask."""

    status = "running"

    def __init__(self, releases):
        self.releases, self.scheduler = releases, self

    def get_executor(self, **_):
        return None

    def ncores(self):
        return self.releases

    def sync(self, question, **_):
        return question()

    def run(self, *_, workers, **__):
        return {worker: self.releases[worker] for worker in workers}

    def run_on_scheduler(self, *_):
        raise ModuleNotFoundError


def test_a_cluster_that_cannot_finish_is_named(monkeypatch, capsys):
    client = FakeClient({"one": ilt.__version__})
    watched = cluster.Cluster(client, "there")
    with pytest.raises(ilt.InputError, match="scheduler has no precise-ilt"):
        watched.require_package_on_scheduler()
    watched.watch()
    client.releases["two"] = ModuleNotFoundError()
    with pytest.raises(ilt.InputError, match="worker 'two' has no precise-ilt"):
        watched.watch()
    client.releases.clear()
    watched.watch()
    assert "last worker is gone" in capsys.readouterr().err
    monkeypatch.setattr(cluster, "LOST_WORKERS_SECONDS", -1)
    with pytest.raises(ilt.InputError, match="lost all its workers"):
        watched.watch()
    client.status = "closed"
    with pytest.raises(ilt.InputError, match="scheduler at 'there' has stopped"):
        watched.watch()
