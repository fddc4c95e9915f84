"""SCIP on the model that "sdstpar export" writes.

SCIP's search is serial, and its concurrent mode is marked as experimental. So each
thread solves a copy, and the best of their results counts.
"""

import time
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from peer import Answer, Task, file_order, sequence_of, serve
from pyscipopt import SCIP_PARAMSETTING, Model


def read(task: Task, copy: int) -> Model:
    """Return a copy of the model. Every second one looks mainly for schedules."""
    model = Model()
    model.hideOutput()
    model.readProblem(str(task.path))
    columns = {column.name: column for column in model.getVars()}
    model.chgVarType(columns["Cmax"], "INTEGER")
    if copy % 2 == 1:
        model.setHeuristics(SCIP_PARAMSETTING.AGGRESSIVE)
    if copy == task.threads - 1:  # one copy suffices, since this takes time
        start = model.createPartialSol()
        for name, value in file_order(columns).items():
            model.setSolVal(start, columns[name], value)
        model.addSol(start)
    model.setParam("limits/time", task.seconds)
    model.setParam("randomization/randomseedshift", task.seed + copy)
    model.setParam("misc/catchctrlc", False)
    return model


def race(models: list[Model]) -> None:
    """Solve the models side by side, until the first is done."""
    with ThreadPoolExecutor(len(models)) as pool:
        runs = {pool.submit(model.optimizeNogil): model for model in models}
        _, running = wait(runs, return_when=FIRST_COMPLETED)
        while running:  # a solve that has not yet begun forgets an interruption
            for run in running:
                # Unlike interruptSolve, this is allowed in every stage.
                runs[run].setParam("limits/time", 0)
            _, running = wait(running, timeout=0.01)
        for run in runs:
            run.result()


def solve(task: Task) -> Answer:
    """Solve an MPS file."""
    models = [read(task, copy) for copy in range(task.threads)]
    began = time.perf_counter()
    race(models)
    seconds = time.perf_counter() - began

    proven = any(model.getStatus() == "optimal" for model in models)
    bound = max(model.getDualbound() for model in models)
    nodes = sum(model.getNTotalNodes() for model in models)
    answer = Answer("optimal" if proven else "time_limit", bound, nodes, seconds)
    best = min(models, key=lambda model: model.getPrimalbound())
    if best.getNSols() > 0:
        point = best.getBestSol()
        answer.makespan = best.getSolObjVal(point)
        answer.sequence = sequence_of((x.name, point[x]) for x in best.getVars())
    return answer


if __name__ == "__main__":
    serve(solve, "pyscipopt")
