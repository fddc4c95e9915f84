"""PyJobShop's model of a permutation flow shop with setups, solved by CP-SAT."""

from itertools import pairwise, permutations

from circuit import solve_circuit
from peer import Answer, Shop, Task, serve
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

# The full presolve pays on small shops, and outlasts a short limit on the others.
SMALL_JOBS = 20
SHORT_PRESOLVE = "max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:0"


def describe(shop: Shop) -> Model:
    """Return the shop as PyJobShop's users write it, with tasks job by job."""
    model, tasks = Model(), {}
    horizon = max(shop.ends(shop.jobs).values())
    machines = [model.add_machine() for _ in shop.machines]
    for job in shop.jobs:
        owner = model.add_job()
        for i, machine in enumerate(machines):
            tasks[i, job] = model.add_task(owner, latest_end=horizon)
            model.add_mode(tasks[i, job], machine, shop.work(i, job))
            if i > 0:
                model.add_end_before_start(tasks[i - 1, job], tasks[i, job])
    for i, machine in enumerate(machines):
        for before, job in permutations(shop.jobs, 2):
            setup = shop.setup(i, before, job)
            model.add_setup_time(machine, tasks[i, before], tasks[i, job], setup)
    # One machine is paired with itself, so that it has arcs even without setups.
    for first, second in list(pairwise(machines)) or [(machines[0], machines[0])]:
        model.add_same_sequence(first, second)
    return model


def solve(task: Task) -> Answer:
    """Solve a shop's JSON file.

    This goes one level below Model.solve, which has no initial setups, and drops
    the bound when it has found no schedule.
    """
    shop = Shop(task.path)
    built = CPModel(describe(shop).data())
    model, variables = built.model, built.variables
    first = variables.sequence_vars[0]
    node = {job: (job - 1) * len(shop.machines) for job in shop.jobs} | {0: first.DUMMY}
    arcs = {(a, b): first.arcs[node[a], node[b]] for a, b in permutations(node, 2)}
    for job in shop.jobs:
        for i in shop.machines:
            if setup := shop.setup(i, 0, job):
                start = variables.task_vars[node[job] + i].start
                model.add(start >= setup).only_enforce_if(arcs[0, job])
    hinted = set(pairwise([0, *shop.jobs, 0]))
    for arc, used in arcs.items():
        model.add_hint(used, arc in hinted)
    parameters = SHORT_PRESOLVE if len(shop.jobs) > SMALL_JOBS else ""
    return solve_circuit(model, arcs, task, parameters)


if __name__ == "__main__":
    serve(solve, "pyjobshop", "ortools")
