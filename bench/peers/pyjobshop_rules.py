"""PyJobShop's model of the public sets' rules and objectives, solved by CP-SAT.

pyjobshop_rules.py FILE SECONDS THREADS SEED OBJECTIVE
"""

import json
import sys
from decimal import Decimal
from itertools import pairwise, permutations
from pathlib import Path
from typing import Any

from circuit import solve_circuit
from peer import Answer, Task, serve
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel
from pyjobshop_shop import SHORT_PRESOLVE, SMALL_JOBS

TIMES = ("processing", "setups", "initial", "final", "release", "due", "deadline")
OTHERS = ("version", "name", "weight", "precedences", "flow")


def read(path: Path) -> tuple[dict[str, Any], int]:
    """Return a shop's JSON with whole times, and their number in one of its units."""
    decimals = [0]

    def parse(text: str) -> Decimal:
        decimals.append(len(text.partition(".")[2]))
        return Decimal(text)

    def whole(times: object) -> object:
        if isinstance(times, list):
            return [whole(time) for time in times]
        if isinstance(times, Decimal | int):
            return int(times * 10 ** max(decimals))
        sys.exit("the model has no skips, forbidden changeovers or missing dates")

    shop = json.loads(path.read_text(encoding="utf-8"), parse_float=parse)
    if unknown := shop.keys() - {*TIMES, *OTHERS}:
        sys.exit(f"the model has no {', '.join(sorted(unknown))}")
    decimals = [max(decimals)]
    shop |= {key: whole(shop[key]) for key in TIMES if key in shop}
    return shop, 10 ** decimals[0]


def describe(shop: dict[str, Any], objective: str) -> Model:
    """Return the shop as PyJobShop's users write it, with tasks job by job."""
    model, tasks, flow = Model(), {}, shop.get("flow", "buffered")
    machines = [model.add_machine() for _ in shop["processing"][0]]
    names = {"release": "release_date", "due": "due_date"}
    for job, times in enumerate(shop["processing"]):
        keys = shop.keys() & {"weight", "release", "due", "deadline"}
        owner = model.add_job(**{names.get(key, key): shop[key][job] for key in keys})
        for i, machine in enumerate(machines):
            stays = flow == "blocking" and i + 1 < len(machines)
            tasks[i, job] = model.add_task(owner, allow_idle=stays)
            # Where only setups count, a time above 0 lets precedences fix the order.
            time = 1 if objective == "setup" and not keys else times[i]
            model.add_mode(tasks[i, job], machine, time)
            if i > 0 and flow == "buffered":
                model.add_end_before_start(tasks[i - 1, job], tasks[i, job])
            elif i > 0:
                model.add_end_at_start(tasks[i - 1, job], tasks[i, job])
    for i, table in enumerate(shop.get("setups", [])):
        for a, b in permutations(range(len(table)), 2):
            model.add_setup_time(machines[i], tasks[i, a], tasks[i, b], table[a][b])
    for a, b in shop.get("precedences", []):
        model.add_end_before_start(tasks[0, a - 1], tasks[0, b - 1])
    for first, second in list(pairwise(machines)) or [(machines[0], machines[0])]:
        model.add_same_sequence(first, second)
    weight = {
        "makespan": "weight_makespan",
        "tardiness": "weight_total_tardiness",
        "completion": "weight_total_flow_time",
        "setup": "weight_total_setup_time",
    }
    model.set_objective(**{weight[objective]: 1})
    return model


def solve(task: Task, objective: str) -> Answer:
    """Solve a shop's JSON file, adding the first setups and the cleanings by hand."""
    shop, per_unit = read(task.path)
    built = CPModel(describe(shop, objective).data())
    model, variables = built.model, built.variables
    jobs, machines = range(1, len(shop["processing"]) + 1), len(shop["processing"][0])
    first = variables.sequence_vars[0]
    node = {job: (job - 1) * machines for job in jobs} | {0: first.DUMMY}
    arcs = {(a, b): first.arcs[node[a], node[b]] for a, b in permutations(node, 2)}
    setups = []
    for i, times in enumerate(shop.get("initial", [])):
        for job in jobs:
            start = variables.task_vars[node[job] + i].start
            model.add(start >= times[job - 1]).only_enforce_if(arcs[0, job])
            setups.append(times[job - 1] * arcs[0, job])
    cleanings = [
        t[job - 1] * arcs[job, 0] for t in shop.get("final", []) for job in jobs
    ]
    if cleanings and machines > 1:
        sys.exit("the model has cleanings on one machine only")
    if objective == "makespan":
        model.minimize(variables.makespan_var + sum(cleanings))
    elif objective == "setup":
        for table in shop.get("setups", []):
            setups += [
                table[a - 1][b - 1] * arcs[a, b] for a, b in permutations(jobs, 2)
            ]
        model.minimize(sum(setups) + sum(cleanings))
    parameters = SHORT_PRESOLVE if len(jobs) > SMALL_JOBS else ""
    answer = solve_circuit(model, arcs, task, parameters)
    answer.bound, answer.lower_bound = max(0, round(answer.lower_bound)) / per_unit, 0
    if answer.makespan is not None:
        answer.value, answer.makespan = round(answer.makespan) / per_unit, None
    return answer


if __name__ == "__main__":
    chosen = sys.argv.pop()
    serve(lambda task: solve(task, chosen), "pyjobshop", "ortools")
