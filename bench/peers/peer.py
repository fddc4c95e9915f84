"""What the peers' scripts share: their command line, their input and their answer.

    NAME_shop.py FILE SECONDS THREADS SEED    prints one answer in JSON
    NAME_shop.py version                      prints the versions in use

Jobs are numbered from 1, and job 0 stands before the first and after the last.
"""

import json
import math
import os
import platform
import sys
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path

Arc = tuple[int, int]

# Makespans are whole numbers, so a smaller gap is a proof.
PROVING_GAP = 0.999


@dataclass
class Task:
    """One solve."""

    path: Path
    seconds: float
    threads: int
    seed: int


@dataclass
class Answer:
    """The fields of sdstpar's result. The seconds leave out building the model."""

    status: str
    lower_bound: float
    nodes: int
    seconds: float
    makespan: float | None = None
    sequence: list[int] | None = None
    value: float | None = None
    bound: float = 0


class Shop:
    """A shop, from the JSON that "sdstpar convert" writes."""

    def __init__(self, path: Path) -> None:
        """Read the file."""
        data = json.loads(path.read_text(encoding="utf-8"))
        if data.get("version", 1) != 1:
            sys.exit("the model is of a plain shop, and this one has rules or dates")
        self.jobs = range(1, len(data["processing"]) + 1)
        self.machines = range(len(data["processing"][0]))
        self._processing: list[list[int]] = data["processing"]
        self._setups: list[list[list[int]]] = data.get("setups", [])
        self._initial: list[list[int]] = data.get("initial", [])

    def work(self, machine: int, job: int) -> int:
        """Return a processing time."""
        return self._processing[job - 1][machine]

    def setup(self, machine: int, before: int, job: int) -> int:
        """Return the setup of a job that directly follows another."""
        if before == 0:
            return self._initial[machine][job - 1] if self._initial else 0
        return self._setups[machine][before - 1][job - 1] if self._setups else 0

    def ends(self, sequence: Iterable[int]) -> dict[tuple[int, int], int]:
        """Return the earliest end of each operation, by machine and job."""
        ends, before = dict.fromkeys(((i, 0) for i in self.machines), 0), 0
        for job in sequence:
            arrival = 0
            for i in self.machines:
                ready = ends[i, before] + self.setup(i, before, job)
                arrival = ends[i, job] = max(arrival, ready) + self.work(i, job)
            before = job
        return ends


def follow(arcs: Iterable[Arc]) -> list[int]:
    """Return the jobs along a tour's arcs."""
    after = dict(arcs)
    sequence = [after.pop(0)]
    while sequence[-1] != 0:
        sequence.append(after.pop(sequence[-1]))
    return sequence[:-1]


def arcs_of(names: Iterable[str]) -> dict[str, Arc]:
    """Return the arcs among the columns of an exported model, which are x_j_k."""
    parts = {name: name.split("_") for name in names if name.startswith("x_")}
    return {name: (int(before), int(job)) for name, (_, before, job) in parts.items()}


def file_order(names: Iterable[str]) -> dict[str, float]:
    """Return the arcs' values when the jobs run in the order of the file."""
    arcs = arcs_of(names)
    nodes = 1 + max(job for _, job in arcs.values())
    return {name: float(b == (a + 1) % nodes) for name, (a, b) in arcs.items()}


def sequence_of(columns: Iterable[tuple[str, float]]) -> list[int]:
    """Return the jobs in order, from the names and values of an exported model."""
    return follow(arcs_of(name for name, value in columns if value > 0.5).values())


def serve(solve: Callable[[Task], Answer], *packages: str) -> None:
    """Do what the command line asks."""
    match sys.argv[1:]:
        case ["version"]:
            versions = [f"{package} {version(package)}" for package in packages]
            print(*versions, f"Python {platform.python_version()}", sep="; ")
        case [path, seconds, threads, seed]:
            # Native code may print too, so keep standard output for the answer.
            with os.fdopen(os.dup(1), "w") as out:
                os.dup2(2, 1)
                task = Task(Path(path), float(seconds), int(threads), int(seed))
                answer = solve(task)
                if not 0 < answer.lower_bound < math.inf:
                    answer.lower_bound = 0
                print(json.dumps(asdict(answer)), file=out)
        case _:
            sys.exit(__doc__)
