/**
 * Faults to plant in each notebook's model, as text to find and text to put in its place. Each inner
 * list is planted at once, for one run.
 */
export const FAULTS: Record<string, [string, string][][]> = {
  "00-start-here": [[["Math.min(n, servers) * serviceRate", "servers * serviceRate * +(n > 0)"]]],
  "01-baulking": [
    [["(m === 0 ? 1 : beta / m)", "(m === 0 ? 0.9 : 0.5)"]],
    [
      ["beta / m)", "beta ** 2 / m)"],
      ["(1 + down(p, i) * climb)", "(2 + down(p, i) * climb)"],
    ],
  ],
  "02-vacations": [
    // The parameters are ignored, and so are the vacations.
    [
      [
        "const [n, r] = [p.queueCapacity, p.rejoinProbability];",
        "p = { ...model, arrivalRate: 3 }; const [n, r] = [6, 0.2]; mu = 4; lastArrival = 6;",
      ],
      ["{ duration: p.vacation, generator: Qv }", "{ duration: 0, generator: Qv }"],
    ],
    [
      ["Q.set(i, i - 1, (1 - r) * mu)", "Q.set(i, i - 1, mu)"],
      ["backlog(0) / 2", "backlog(0) / 99"],
      ["generator(p, 0)]", "generator(p, p.serviceRate / 4)]"],
    ],
  ],
  "03-bernoulli-queues": [
    [
      ["n > 0 ? pS : 0", "n > 0 ? 0.8 * pS : 0"],
      ['scheme === "None" ? 0 : 1', "0"],
      [
        "service: exponential({ mean: 6 }), servers: 2",
        "service: exponential({ mean: 7.5 }), servers: 2",
      ],
    ],
    [["n > 0 ? pS : 0", "n > 1 ? pS : 0"]],
    [["(pi.at(0) * shop.pA)", "shop.pA"]],
  ],
  "04-controlled-queues": [
    [
      [
        "departures.push(arrival + wait + admitted)",
        "departures.push(arrival + wait + 0.8 * admitted)",
      ],
      ["service.survival(x) * density(j, x)", "Math.exp(-x) * density(j, x)"],
      ["(K * idle) / N", "K / N"],
      ["- n / ticks", "- n"],
      ["(k > 0 ? 1 / 1.1 : 0)", "1 / 1.1"],
    ],
  ],
  "05-time-varying-queues": [
    [
      ["Math.min(j + 1, queue.servers) * queue.serviceRate", "6 * queue.serviceRate"],
      ["Math.min(j, servers) * mu", "Math.min(j, 1) * mu"],
      ["p.standingCost * Math.max(0, n - p.chairs)", "9 * Math.max(0, n - 1)"],
      ["[wave(0.4, 0.75), 1 / 2.4", "[wave(0.4, 0), 1 / 2.4"],
    ],
    [
      ["Math.min(j + 1, queue.servers)", "Math.min(j + 1, queue.servers - 1)"],
      ["stepBack(later, chance(t), p)", "stepBack(later, chance(1.1 * t), p)"],
      ["isShut: open <= shut + 1e-9", "isShut: open <= shut + 1e-9 && n !== 12"],
    ],
  ],
  "06-random-environment": [
    [
      ["[[n, 3], k <= 1 ? nu : 0]", "[[n, 3], k <= 2 ? nu : 0]"],
      ["services.mul(lambda).add(V)", "services.add(V)"],
      ["until(1.5 + 2,", "until(2,"],
      ["inverse(Matrix.div(vend.V, -1.5).add(vend.IW))", "Matrix.eye(4)"],
      ["invertibilityConditions(rows).holds === holds", "holds"],
    ],
  ],
  "07-staffing": [
    [
      ["(servers - a * (1 - B))", "(servers - a)"],
      [
        "const lagged = timeVaryingPlan(simple, goal);",
        "const lagged = { ...timeVaryingPlan(simple, goal), servers: usual.servers };",
      ],
      ["planShifts(plan,", "planShifts(usual,"],
    ],
  ],
  "08-networks": [
    [
      ["Matrix.eye(R.length).sub(R)", "Matrix.eye(R.length).sub(R).add(0.05)"],
      ["rate * (1 - crosses)", "rate"],
      ["simulate(tight({}), runs)", "simulate(tight({ wardBeds: 8 }), runs)"],
    ],
  ],
  "09-trusting-a-simulation": [
    [
      ["Math.max(all[k - 1] + service", "Math.max(0.9 * all[k - 1] + service"],
      [
        "nodes: [{ arrivals: { rate }, service }]",
        "nodes: [{ arrivals: { rate }, service, servers: 2 }]",
      ],
    ],
  ],
};
