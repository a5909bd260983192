"""The runs of bench/deadlock.ts in Ciw, timed at the pace of their quickest tenth."""
import json
import sys
import time

import ciw

BLOCKS = 10

model = json.loads(sys.argv[1])
willingness = model["willingness"]
network = ciw.create_network(
    arrival_distributions=[ciw.dists.Exponential(model["arrivalRate"])],
    service_distributions=[ciw.dists.Exponential(model["serviceRate"])],
    number_of_servers=[1],
    queue_capacities=[model["queueCapacity"]],
    routing=[[model["rejoinProbability"]]],
    baulking_functions=[lambda present, **_: 1 - willingness / present if present else 0.0],
)


def time_to_deadlock():
    # The default tracker has one state, and is the cheapest that gives the time from the start.
    simulation = ciw.Simulation(network, deadlock_detector=ciw.deadlock.StateDigraph())
    simulation.simulate_until_deadlock()
    return max(simulation.times_to_deadlock.values())


ciw.seed(1)
times, seconds = [], float("inf")
for _ in range(BLOCKS):
    start = time.perf_counter()
    times += [time_to_deadlock() for _ in range(model["replications"] // BLOCKS)]
    seconds = min(seconds, BLOCKS * (time.perf_counter() - start))
print(json.dumps({"name": f"Ciw {ciw.__version__}", "seconds": seconds, "times": times}))
