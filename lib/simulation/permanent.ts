/** The time in the whole network is of those who come and go. This finds the others. */
import { prioritiesAt } from "../network/conflicts.js";
import type { CheckedNetwork, CheckedTraits } from "../network/description.js";
import { nextPlaces, type Place, reachedFrom } from "../network/paths.js";

/**
 * The places that arrivals never reach, and from which nobody can leave. Whether a route that is a
 * function leads out cannot be read from it: where there are arrivals too it is taken not to, as in
 * `solve`.
 */
export function permanentPlaces({ nodes }: CheckedNetwork): Place[] {
  const traitsOf = ({ node, classIndex }: Place): CheckedTraits => nodes[node].classes[classIndex];
  const places = nodes
    .flatMap(({ classes }, node) => classes.map((_, classIndex) => ({ node, classIndex })))
    .filter((place) => traitsOf(place).visits);
  if (!places.some((place) => traitsOf(place).initialCustomers)) return [];
  const isEntry = (place: Place): boolean => traitsOf(place).arrivals !== undefined;
  const hasArrivals = places.some(isEntry);
  const fed = reachedFrom(nodes, isEntry);
  const isPassing = (place: Place): boolean => {
    const node = nodes[place.node];
    const { nextClass, patience, renegeRouting, priority } = traitsOf(place);
    const routes = nextClass ? node.classes.filter((_, c) => nextClass[c] > 0) : [traitsOf(place)];
    return (
      isEntry(place) ||
      fed[place.node][place.classIndex] ||
      routes.some(({ exit, routeBy }) => exit > 0 && !(routeBy && hasArrivals)) ||
      (patience !== undefined && (renegeRouting?.exit ?? 1) > 0) ||
      (node.pushOut === true && priority > prioritiesAt(node)[0])
    );
  };
  const before = nodes.map(({ classes }) => classes.map((): Place[] => []));
  for (const place of places) {
    for (const { node, classIndex } of nextPlaces(nodes, place))
      before[node][classIndex].push(place);
  }
  const passing = new Set(places.filter(isPassing));
  // A set's iteration takes in what is added meanwhile.
  for (const { node, classIndex } of passing) {
    for (const place of before[node][classIndex]) passing.add(place);
  }
  return places.filter((place) => !passing.has(place));
}
