"""OR-Tools CP-SAT on one circuit for all machines, with the load rows."""

from itertools import pairwise, permutations

from circuit import solve_circuit
from ortools.sat.python import cp_model
from peer import Answer, Arc, Shop, Task, serve

# Presolve finds little here, and from 50 jobs on it takes much of a short limit.
PARAMETERS = "cp_model_presolve:false cp_model_probing_level:0 symmetry_level:0"


class CircuitModel:
    """A literal for each arc, and an end for each operation."""

    def __init__(self, shop: Shop) -> None:
        """Build the model. The order of the file is its hint and its horizon."""
        self.shop, self.model = shop, cp_model.CpModel()
        hint = shop.ends(shop.jobs)
        horizon = max(hint.values())
        self.makespan = self.model.new_int_var(0, horizon, "")
        self.model.add_hint(self.makespan, horizon)
        self.model.minimize(self.makespan)
        self.end = {
            (i, job): self.model.new_int_var(shop.work(i, job), horizon, "")
            for i in shop.machines
            for job in shop.jobs
        }
        for operation, end in self.end.items():
            self.model.add_hint(end, hint[operation])
        self.arcs = self._add_circuit()
        for machine in shop.machines:
            self._add_flow(machine)
            self._add_setups(machine)
            self._add_load_row(machine)

    def _add_circuit(self) -> dict[Arc, cp_model.IntVar]:
        pairs = permutations([0, *self.shop.jobs], 2)
        arcs = {pair: self.model.new_bool_var("") for pair in pairs}
        self.model.add_circuit([(a, b, used) for (a, b), used in arcs.items()])
        hinted = set(pairwise([0, *self.shop.jobs, 0]))
        for arc, used in arcs.items():
            self.model.add_hint(used, arc in hinted)
        return arcs

    def _add_flow(self, i: int) -> None:
        for job in self.shop.jobs:
            if i + 1 in self.shop.machines:
                onward = self.end[i, job] + self.shop.work(i + 1, job)
                self.model.add(self.end[i + 1, job] >= onward)
            else:
                self.model.add(self.makespan >= self.end[i, job])

    def _add_setups(self, i: int) -> None:
        for (before, job), used in self.arcs.items():
            if job != 0:
                free = self.end[i, before] if before else 0
                busy = self.shop.setup(i, before, job) + self.shop.work(i, job)
                self.model.add(self.end[i, job] >= free + busy).only_enforce_if(used)

    def _add_load_row(self, i: int) -> None:
        loads = [self._load(i, before, job) for before, job in self.arcs]
        total = cp_model.LinearExpr.weighted_sum(list(self.arcs.values()), loads)
        self.model.add(self.makespan >= total)

    def _load(self, i: int, before: int, job: int) -> int:
        """Return an arc's share of the load row of machine i."""
        shop = self.shop
        if before == 0:
            return shop.ends([job])[i, job]
        if job == 0:
            return sum(shop.work(later, before) for later in shop.machines[i + 1 :])
        return shop.setup(i, before, job) + shop.work(i, job)


def solve(task: Task) -> Answer:
    """Solve a shop's JSON file."""
    circuit = CircuitModel(Shop(task.path))
    return solve_circuit(circuit.model, circuit.arcs, task, PARAMETERS)


if __name__ == "__main__":
    serve(solve, "ortools")
