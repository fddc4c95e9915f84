"""SCIP on the model that "sdstpar export" writes."""

import time

from peer import Answer, Task, file_order, sequence_of, serve
from pyscipopt import Model

STATUSES = {"optimal": "optimal", "timelimit": "time_limit"}


def solve(task: Task) -> Answer:
    """Solve an MPS file."""
    model = Model()
    model.hideOutput()
    model.readProblem(str(task.path))
    columns = {column.name: column for column in model.getVars()}
    model.chgVarType(columns["Cmax"], "INTEGER")
    start = model.createPartialSol()
    for name, value in file_order(columns).items():
        model.setSolVal(start, columns[name], value)
    model.addSol(start)
    model.setParams(
        {
            "limits/time": task.seconds,
            "randomization/randomseedshift": task.seed,
            "parallel/minnthreads": task.threads,
            "parallel/maxnthreads": task.threads,
            "parallel/mode": 0,  # opportunistic: no thread waits for another
        }
    )

    began = time.perf_counter()
    if task.threads > 1:
        model.solveConcurrent()
    else:
        model.optimize()
    seconds = time.perf_counter() - began

    status = STATUSES[model.getStatus()]
    answer = Answer(status, model.getDualbound(), model.getNTotalNodes(), seconds)
    if model.getNSols() > 0:
        best = model.getBestSol()
        answer.makespan = model.getSolObjVal(best)
        answer.sequence = sequence_of((name, best[x]) for name, x in columns.items())
    return answer


if __name__ == "__main__":
    serve(solve, "pyscipopt")
