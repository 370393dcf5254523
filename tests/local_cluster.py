"""A Dask scheduler and its workers on the loopback address, each a process that may be killed."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import psutil


class Cluster:
    def __init__(self, folder, workers):
        """They run in the folder, away from the client's files."""
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.address, self._folder = f"tcp://127.0.0.1:{port}", folder
        self.scheduler = self._start("scheduler", "--port", str(port))
        self.workers = []
        for _ in range(workers):
            self.add_worker()

    def add_worker(self):
        self.workers.append(self._start("worker", self.address, "--no-nanny", "--nthreads", "1"))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in (self.scheduler, *self.workers):
            if process.poll() is None:
                process.kill()
            process.wait()

    def _start(self, *role):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        return psutil.Popen(
            [sys.executable, "-m", "dask", *role, *local],
            cwd=self._folder,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])},
        )
