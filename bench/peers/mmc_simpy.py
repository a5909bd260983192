"""The queue of bench/simulation.ts in SimPy, in its two usual forms. The faster one counts."""
import json
import random
import statistics
import sys
import time

import simpy

model = json.loads(sys.argv[1])
arrival_rate, service_rate = model["arrivalRate"], model["serviceRate"]


def resource(env, draw, waits):
    """A process for each customer."""
    servers = simpy.Resource(env, model["servers"])

    def customer():
        arrived = env.now
        with servers.request() as request:
            yield request
            waits.append(env.now - arrived)
            yield env.timeout(draw(service_rate))

    for _ in range(model["customers"]):
        yield env.timeout(draw(arrival_rate))
        env.process(customer())


def store(env, draw, waits):
    """A process for each server."""
    queue = simpy.Store(env)

    def server():
        while True:
            arrived = yield queue.get()
            waits.append(env.now - arrived)
            yield env.timeout(draw(service_rate))

    for _ in range(model["servers"]):
        env.process(server())
    for _ in range(model["customers"]):
        yield env.timeout(draw(arrival_rate))
        queue.put(env.now)


def measure(form):
    speeds, means = [], []
    for seed in range(model["runs"]):
        env, waits = simpy.Environment(), []
        env.process(form(env, random.Random(seed).expovariate, waits))
        start = time.perf_counter()
        env.run()
        speeds.append(len(waits) / (time.perf_counter() - start))
        means.append(statistics.fmean(waits))
    name = f"SimPy {simpy.__version__} ({form.__name__})"
    return {"name": name, "customersPerSecond": max(speeds), "waits": means}


print(json.dumps(max(map(measure, [resource, store]), key=lambda run: run["customersPerSecond"])))
