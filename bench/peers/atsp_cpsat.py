"""Solve a TSPLIB ATSP file with CP-SAT: atsp_cpsat.py FILE SECONDS.

It prints a line like that of examples/atsp, and the seconds spent in the solver.
"""

import math
import sys
from pathlib import Path

from ortools.sat.python import cp_model


def read(path: Path) -> list[list[int]]:
    """Return the distances by origin and destination."""
    body = path.read_text().split("EDGE_WEIGHT_SECTION")[1].split("EOF")[0]
    numbers = [int(word) for word in body.split()]
    size = math.isqrt(len(numbers))
    return [numbers[start : start + size] for start in range(0, len(numbers), size)]


def main() -> None:
    """Solve the file on the command line."""
    distance = read(Path(sys.argv[1]))
    model = cp_model.CpModel()
    cities = range(len(distance))
    arcs = [(a, b, model.new_bool_var("")) for a in cities for b in cities if a != b]
    model.add_circuit(arcs)
    model.minimize(sum(distance[a][b] * used for a, b, used in arcs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(sys.argv[2])
    # One worker with the full LP proves these far sooner than two default ones.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    print(
        "optimal" if status == cp_model.OPTIMAL else "time_limit",
        f"value {solver.objective_value if found else math.inf}",
        f"bound {solver.best_objective_bound} nodes {solver.num_branches}",
        f"seconds {solver.wall_time}",
    )


if __name__ == "__main__":
    main()
