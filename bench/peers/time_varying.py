"""The queue of bench/time-varying.ts by solve_ivp. Each method is given just enough states, and
the loosest of a ladder of tolerances that reaches the accuracy asked for."""
import json
import math
import sys
import time

import numpy as np
from scipy.integrate import solve_ivp

model = json.loads(sys.argv[1])
STATES = 260
METHODS = {
    "RK45 (the default)": {"method": "RK45"},
    "DOP853": {"method": "DOP853"},
    "LSODA, banded": {"method": "LSODA", "lband": 1, "uband": 1},
}


def solve(states, rtol, options):
    leaving = model["serviceRate"] * np.minimum(np.arange(1, states), model["servers"])
    base, swing, speed = model["baseRate"], model["swing"], 2 * math.pi / model["period"]
    flow = np.zeros(states + 1)

    def slope(t, law):
        flow[1:-1] = base * (1 + swing * math.sin(speed * t)) * law[:-1] - leaving * law[1:]
        return flow[:-1] - flow[1:]

    empty = np.zeros(states)
    empty[0] = 1
    times = model["times"]
    start = time.perf_counter()
    laws = solve_ivp(slope, (0, times[-1]), empty, t_eval=times, rtol=rtol, atol=rtol / 100, **options).y
    return laws, time.perf_counter() - start


reference, _ = solve(400, 1e-12, METHODS["DOP853"])


def measure(name, options):
    for rtol in (1e-7, 1e-8, 3e-9, 1e-9, 3e-10, 1e-10, 3e-11, 1e-11):
        laws, seconds = solve(STATES, rtol, options)
        error = (abs(laws - reference[:STATES]).sum(axis=0) + reference[STATES:].sum(axis=0)).max()
        if error <= model["tolerance"]:
            seconds = min(seconds, *(solve(STATES, rtol, options)[1] for _ in range(3)))
            return {"name": name, "seconds": seconds, "error": error}
    sys.exit(f"{name} did not reach the tolerance.")


methods = [measure(name, options) for name, options in METHODS.items()]
print(json.dumps({"methods": methods, "reference": reference.T.tolist()}))
