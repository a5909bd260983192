import { ForwardSolver } from "./forward.js";
import { constantPiece } from "./pieces.js";
import { tidy, type Window } from "./window.js";

export interface ConstantRates {
  readonly arrivalRate: number;
  readonly serviceRate: number;
  readonly servers: number;
  readonly patienceRate?: number;
  readonly capacity?: number;
}

/**
 * A queue's law after `duration` (above 0) at constant rates, and its law averaged over that time,
 * each within `tolerance`. For searches that restart the solver very often: it checks no argument.
 */
export function holdRates(
  from: Window,
  { arrivalRate, serviceRate, servers, patienceRate = 0, capacity = Infinity }: ConstantRates,
  duration: number,
  tolerance: number,
): { law: Window; average: Window } {
  const rates = {
    arrival: constantPiece(arrivalRate),
    service: constantPiece(serviceRate),
    patience: constantPiece(patienceRate),
    servers: constantPiece(servers),
    capacity,
  };
  const solver = new ForwardSolver(rates, tolerance / 16, true);
  const [{ law }] = solver.solve(from, 0, [duration]);
  return { law, average: tidy(solver.integral ?? law, 0).law };
}
