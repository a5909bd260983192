/** Where a description can take a customer. */
import type { CheckedNetwork, CheckedTraits } from "./description.js";

/** A class at a node, each by its number. */
export interface Place {
  readonly node: number;
  readonly classIndex: number;
}

export interface Step extends Place {
  readonly probability: number;
  /** Set if it depends on the numbers present: `probability` then means only that it may happen. */
  readonly varies: boolean;
}

type Paths = Pick<
  CheckedTraits,
  "routing" | "routeBy" | "nextClass" | "renegeRouting" | "patience"
>;
type Nodes = readonly { readonly classes: readonly Paths[] }[];

function along(row: readonly number[], classIndex: number, share: number, varies: boolean): Step[] {
  const steps: Step[] = [];
  row.forEach((chance, node) => {
    if (share * chance > 0) steps.push({ node, classIndex, probability: share * chance, varies });
  });
  return steps;
}

/** Where a customer can go after its service, and as which class. */
export function stepsAfterService(nodes: Nodes, { node, classIndex }: Place): Step[] {
  const { classes } = nodes[node];
  const onward = (c: number, share: number): Step[] =>
    along(classes[c].routing, c, share, classes[c].routeBy !== undefined);
  return (
    classes[classIndex].nextClass?.flatMap((share, c) => onward(c, share)) ?? onward(classIndex, 1)
  );
}

/** Where a customer can go next, served or reneging. */
export function nextPlaces(nodes: Nodes, place: Place): Place[] {
  const { renegeRouting, patience } = nodes[place.node].classes[place.classIndex];
  const steps = stepsAfterService(nodes, place);
  if (!patience || !renegeRouting) return steps;
  return [...steps, ...along(renegeRouting.routing, place.classIndex, 1, false)];
}

/** For each node and class, whether one step or more can lead there from a place that `isOrigin`. */
export function reachedFrom(nodes: Nodes, isOrigin: (place: Place) => boolean): boolean[][] {
  const reached = nodes.map(({ classes }) => classes.map(() => false));
  const toFollow = nodes
    .flatMap(({ classes }, node) => classes.map((_, classIndex) => ({ node, classIndex })))
    .filter(isOrigin);
  // An array's iteration takes in what is added meanwhile.
  for (const from of toFollow) {
    for (const place of nextPlaces(nodes, from)) {
      if (!reached[place.node][place.classIndex]) toFollow.push(place);
      reached[place.node][place.classIndex] = true;
    }
  }
  return reached;
}

/** Whether there are initial customers, no arrivals, and no way of leaving. */
export function isClosed({ nodes }: CheckedNetwork): boolean {
  const keeps = ({ classes, pushOut }: CheckedNetwork["nodes"][number]): boolean =>
    classes.every(({ visits, arrivals, patience, exit, nextClass }) => {
      const leaves = nextClass?.some((share, c) => share > 0 && classes[c].exit > 0) ?? exit > 0;
      return !visits || !(arrivals || patience || pushOut || leaves);
    });
  return nodes.some(({ classes }) => classes.some(({ visits }) => visits)) && nodes.every(keeps);
}
