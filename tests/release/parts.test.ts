import * as library from "queuebook";
import { describe, expect, test } from "vitest";
import { simulations } from "./programs.js";
import { shortfall, storedJson } from "./stored.js";

describe.each(Object.entries<any>(storedJson("simulations.json")))(
  "the %s network",
  (name, { parts, result }) => {
    const [network, options] = simulations(library)[name];
    const merged = (...given) => library.mergeParts(given, { onWarning() {} });

    test("its stored parts merge into the stored result", () => {
      expect(shortfall(result, merged(...parts))).toBeUndefined();
    });

    test("a missing part can be run today, and merged with a stored one in either order", () => {
      const fresh = JSON.parse(
        JSON.stringify(library.simulatePart(network, options, { index: 1, count: 2 })),
      );
      expect(shortfall(result, merged(parts[0], fresh))).toBeUndefined();
      expect(shortfall(result, merged(fresh, parts[0]))).toBeUndefined();
    });
  },
);
