import { checkNetwork } from "../../network/check.js";
import type { Arrivals, CheckedNode, CheckedTraits, Network } from "../../network/description.js";
import { checkOptions, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { counted, numberText } from "../../support/number-text.js";
import { roundSignificant } from "../../support/rounding.js";
import { distinct } from "../rows.js";
import { SCHEMA } from "../spec.js";
import type { Spec } from "../spec.js";
import { embed, extractFormulas } from "../tex/embedding.js";
import { checkLabel } from "../tex/label.js";
import type { Label } from "../tex/label.js";
import { WIDTH } from "../theme.js";
import { drawNetwork } from "./draw-network.js";
import type { Station } from "./network-layout.js";

/** The text at one node. What is left out comes from the description, and "" leaves a part bare. */
export interface NodeLabels {
  name?: Label;
  arrivals?: Label;
  baulking?: Label;
  queue?: Label;
  server?: Label;
  exit?: Label;
}

/** What `networkDiagram` takes besides the network. Nodes count from 0. */
export interface NetworkDiagramOptions {
  /** Labels for each node, in order. */
  nodes?: readonly (NodeLabels | undefined)[];
  /** The text beside a route. Its probability is NaN if that depends on the class or the state. */
  routeLabel?: (route: { from: number; to: number; probability: number }) => Label | undefined;
  title?: Label;
}

const MOST_NODES = 20;
const PARTS = ["name", "arrivals", "baulking", "queue", "server", "exit"] as const;

const brief = (value: number): string => numberText(value, 3);
const share = (probability: number): string =>
  Number.isNaN(probability) ? "varies" : probability === 1 ? "" : brief(probability);
const visitors = ({ classes }: CheckedNode): CheckedTraits[] =>
  classes.filter(({ visits }) => visits);

/** The probability of a route, or NaN if it is not the same for everyone at all times. */
function chanceOf(node: CheckedNode, read: (traits: CheckedTraits) => number): number {
  const chances = (visitors(node).length > 0 ? visitors(node) : node.classes).map((traits) =>
    traits.routeBy && read(traits) > 0 ? NaN : roundSignificant(read(traits)),
  );
  return distinct(chances).length === 1 ? chances[0] : NaN;
}

function arrivalText(arrivals: Arrivals): string {
  if ("population" in arrivals) return `population ${arrivals.population}`;
  if ("times" in arrivals) return counted(arrivals.times.length, "arrival");
  return "mean" in arrivals ? `rate ${brief(1 / arrivals.mean)}` : "rate varies";
}

function stationOf(node: CheckedNode, index: number, count: number, given: NodeLabels): Station {
  const { mostServers, capacity, servers } = node;
  const traits = visitors(node);
  const places = mostServers === Infinity ? 0 : (node.queueCapacity ?? capacity - mostServers);
  const arrivals = traits.flatMap((one) => (one.arrivals ? arrivalText(one.arrivals) : []));
  const rates = distinct(traits.flatMap(({ service }) => (service ? brief(1 / service.mean) : [])));
  const initial = traits.reduce((sum, one) => sum + (one.initialCustomers ?? 0), 0);
  const exit = chanceOf(node, (one) => one.exit);
  const text = (part: (typeof PARTS)[number], otherwise: string): string =>
    embed(checkLabel(`nodes[${index}].${part}`, given[part] ?? otherwise));
  const optional = (
    part: (typeof PARTS)[number],
    present: boolean,
    otherwise: string,
  ): string | null => (present ? text(part, otherwise) : null);
  const room = [
    places > 0 && places < Infinity && counted(places, "place"),
    initial > 0 && `${initial} at first`,
  ];
  const scheduled = typeof servers !== "number" && mostServers > 1;
  return {
    name: text("name", count > 1 ? `Node ${index}` : ""),
    arrivals: optional("arrivals", arrivals.length > 0, arrivals.join("\n")),
    baulking: optional(
      "baulking",
      traits.some((one) => one.arrivals && one.baulking),
      "baulk",
    ),
    queue: text("queue", room.filter(Boolean).join("\n")),
    server: text("server", rates.length > 0 ? `rate ${rates.join(", ")}` : ""),
    exit: optional("exit", exit !== 0, share(exit)),
    count:
      mostServers > 3 || scheduled
        ? `${scheduled ? "up to " : ""}${brief(mostServers)} servers`
        : "",
    servers: Math.min(mostServers, 4),
    slots: Math.min(places, 4),
    closed: places < Infinity,
  };
}

/**
 * Draws a queueing network from its description: waiting rooms, servers, and arrows for arrivals,
 * baulking, routes and exits.
 *
 * It takes up to 20 nodes, and sets them in columns by their distance from the entrance. Columns
 * that do not fit the width go underneath. A waiting room is open at the back unless its capacity
 * is finite. Each server is a circle, and more than three are shown by dots and a count. Reneging,
 * breakdowns and disciplines are not drawn.
 * @example networkDiagram(network, { nodes: [{ arrivals: "λ", server: "μ" }], routeLabel: () => tex`$r_{11}$` })
 */
export function networkDiagram(network: Network, options: NetworkDiagramOptions = {}): Spec {
  const { nodes } = checkNetwork(network);
  checkOptions("networkDiagram", options, ["nodes", "routeLabel", "title"]);
  const { nodes: labels = [], routeLabel, title } = options;
  if (nodes.length > MOST_NODES)
    throw new LimitError(
      `The network has ${nodes.length} nodes; a diagram can have ${MOST_NODES}.`,
    );
  if (!Array.isArray(labels) || labels.length > nodes.length) {
    throw new TypeError(
      `nodes is ${quote(labels)}; it must be a list of labels for the network's ${counted(nodes.length, "node")}.`,
    );
  }
  if (routeLabel !== undefined && typeof routeLabel !== "function")
    throw new TypeError(`routeLabel is ${quote(routeLabel)}; it must be a function.`);
  const stations = nodes.map((node, index) => {
    checkOptions(`nodes[${index}]`, labels[index] ?? {}, PARTS);
    return stationOf(node, index, nodes.length, labels[index] ?? {});
  });
  const values = nodes
    .flatMap((node, from) =>
      nodes.map((_, to) => ({ from, to, probability: chanceOf(node, (one) => one.routing[to]) })),
    )
    .filter(({ probability }) => probability !== 0);
  const routes = values.map((route) => ({
    from: route.from,
    to: route.to,
    label: embed(
      checkLabel("A routeLabel", routeLabel?.({ ...route }) ?? share(route.probability)),
    ),
  }));
  return extractFormulas({
    $schema: SCHEMA,
    ...(title !== undefined && { title: embed(checkLabel("title", title)) }),
    data: { values: values.map((route) => ({ ...route, probability: route.probability || null })) },
    ...drawNetwork({ stations, routes }, WIDTH + 40),
  });
}
