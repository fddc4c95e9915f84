"""HiGHS's MIP solver on the model that "sdstpar export" writes."""

import time

import highspy
from peer import PROVING_GAP, Answer, Task, file_order, sequence_of, serve

STATUSES = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kTimeLimit: "time_limit",
}


def solve(task: Task) -> Answer:
    """Solve an MPS file."""
    highs = highspy.Highs()
    options: dict[str, bool | int | float | str] = {
        "output_flag": False,
        "time_limit": task.seconds,
        "threads": task.threads,
        "parallel": "on",
        "random_seed": task.seed,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": PROVING_GAP,
    }
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name} = {value}")
    highs.readModel(str(task.path))
    names = highs.getLp().col_names_
    highs.changeColIntegrality(names.index("Cmax"), highspy.HighsVarType.kInteger)
    start = file_order(names)
    places = [place for place, name in enumerate(names) if name in start]
    highs.setSolution(len(places), places, list(start.values()))

    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began

    info, status = highs.getInfo(), STATUSES[highs.getModelStatus()]
    answer = Answer(status, info.mip_dual_bound, info.mip_node_count, seconds)
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        answer.makespan = info.objective_function_value
        values = highs.getSolution().col_value
        answer.sequence = sequence_of(zip(names, values, strict=True))
    return answer


if __name__ == "__main__":
    serve(solve, "highspy")
