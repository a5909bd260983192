import type { CheckedNode, CheckedTraits, Route } from "../../network/description.js";
import { countUpTo } from "../../random/discrete.js";
import { thresholdsOf } from "../../random/mixture.js";
import type { RandomStream } from "../../random/stream.js";

/** A class at a node, as far as routing needs to know it. */
interface Stop {
  readonly classIndex: number;
  readonly station: { readonly present: number; readonly node: CheckedNode };
}

/** For each node, one for each class. */
export type Profiles<Profile> = readonly (readonly Profile[])[];

export interface Router<Profile> {
  /** Where a customer goes, and as which class; undefined is out of the network. */
  choose(stream: RandomStream): Profile | undefined;
}

class FixedRouter<Profile> implements Router<Profile> {
  private readonly destinations: Profile[] = [];
  private readonly thresholds: number[] = [];

  constructor({ routing, exit }: Route, profiles: Profiles<Profile>, classIndex: number) {
    let sum = 0;
    routing.forEach((probability, node) => {
      if (probability === 0) return;
      this.destinations.push(profiles[node][classIndex]);
      this.thresholds.push((sum += probability));
    });
    if (exit === 0) this.thresholds[this.thresholds.length - 1] = 1;
  }

  choose(stream: RandomStream): Profile | undefined {
    const { destinations, thresholds } = this;
    const draw = stream.next();
    for (let i = 0; i < thresholds.length; i++) if (draw < thresholds[i]) return destinations[i];
    return undefined;
  }
}

/** Undefined if everyone leaves, which takes no random number. */
export function routerOf<Profile extends Stop>(
  route: Route & Pick<CheckedTraits, "routeBy">,
  profiles: Profiles<Profile>,
  classIndex: number,
): Router<Profile> | undefined {
  const { routeBy } = route;
  if (routeBy === undefined) {
    const leadsOn = route.routing.some((probability) => probability > 0);
    return leadsOn ? new FixedRouter(route, profiles, classIndex) : undefined;
  }
  return {
    choose(stream) {
      const present = profiles.map(([{ station }]) => station.present);
      return new FixedRouter(routeBy(present), profiles, classIndex).choose(stream);
    },
  };
}

/** Draws the class that a customer takes after service, and then the route of that class. */
export function routerAfterService<Profile extends Stop>(
  profile: Profile,
  profiles: Profiles<Profile>,
): Router<Profile> | undefined {
  const { station, classIndex } = profile;
  const traits = station.node.classes[classIndex];
  const { nextClass } = traits;
  if (nextClass === undefined) return routerOf(traits, profiles, classIndex);
  const routers = station.node.classes.map((next, c) =>
    nextClass[c] > 0 ? routerOf(next, profiles, c) : undefined,
  );
  const thresholds = thresholdsOf(nextClass);
  return { choose: (stream) => routers[countUpTo(thresholds, stream.next())]?.choose(stream) };
}
