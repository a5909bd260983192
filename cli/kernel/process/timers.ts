import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers";

const CANCELLERS = {
  setTimeout: clearTimeout,
  setInterval: clearInterval,
  setImmediate: clearImmediate,
} as Record<string, (timer: unknown) => void>;

/** Returns a function that cancels every timer set so far. Those of timers/promises are spared. */
export function watchTimers(): () => void {
  let era = 0;
  for (const [name, cancel] of Object.entries(CANCELLERS)) {
    const watched = new Proxy(Reflect.get(timers, name) as typeof setTimeout, {
      apply(set, _, [callback, ...rest]) {
        const setIn = era;
        function unlessCancelled(this: unknown, ...values: unknown[]): void {
          if (era !== setIn) return cancel(this);
          // Node aborts if code is stopped by force within a timer's own call, but not just after.
          Promise.resolve()
            .then(() => void callback.apply(this, values))
            .catch((error) => process.emit("uncaughtException", error));
        }
        // Node refuses anything but a function in its own words.
        return set(typeof callback === "function" ? unlessCancelled : callback, ...rest);
      },
    });
    Object.assign(timers, { [name]: watched });
    Object.assign(globalThis, { [name]: watched });
  }
  syncBuiltinESMExports();
  return () => void era++;
}
