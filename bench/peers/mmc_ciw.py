"""The queue of bench/simulation.ts in Ciw. Reading the records afterwards is not timed."""
import json
import statistics
import sys
import time

import ciw

model = json.loads(sys.argv[1])
network = ciw.create_network(
    arrival_distributions=[ciw.dists.Exponential(model["arrivalRate"])],
    service_distributions=[ciw.dists.Exponential(model["serviceRate"])],
    number_of_servers=[model["servers"]],
)

speeds, waits = [], []
for seed in range(model["runs"]):
    ciw.seed(seed)
    simulation = ciw.Simulation(network)
    start = time.perf_counter()
    simulation.simulate_until_max_time(model["customers"] / model["arrivalRate"])
    seconds = time.perf_counter() - start
    seen = [record.waiting_time for record in simulation.get_all_records()]
    speeds.append(len(seen) / seconds)
    waits.append(statistics.fmean(seen))
print(json.dumps({"name": f"Ciw {ciw.__version__}", "customersPerSecond": max(speeds), "waits": waits}))
