"""Running CP-SAT on a model whose sequence is a circuit of arcs."""

from collections.abc import Mapping

from ortools.sat.python import cp_model
from peer import Answer, Arc, Task, follow

STATUSES = {"OPTIMAL": "optimal", "FEASIBLE": "time_limit", "UNKNOWN": "time_limit"}


def solve_circuit(
    model: cp_model.CpModel,
    arcs: Mapping[Arc, cp_model.IntVar],
    task: Task,
    parameters: str,
) -> Answer:
    """Solve the model, with more parameters in CP-SAT's text format."""
    solver = cp_model.CpSolver()
    if not solver.parameters.merge_text_format(parameters):
        raise ValueError(f"CP-SAT refuses {parameters}")
    solver.parameters.max_time_in_seconds = task.seconds
    solver.parameters.num_workers = task.threads
    solver.parameters.random_seed = task.seed
    status = solver.status_name(solver.solve(model))
    bound, nodes = solver.best_objective_bound, solver.num_branches
    answer = Answer(STATUSES[status], bound, nodes, solver.wall_time)
    if status != "UNKNOWN":
        answer.makespan = solver.objective_value
        answer.sequence = follow(arc for arc, x in arcs.items() if solver.value(x))
    return answer
