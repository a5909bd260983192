export type {
  Arrivals,
  Breakdowns,
  ClassTraits,
  Discipline,
  Network,
  NetworkNode,
  QueuePerServer,
  Routing,
} from "./description.js";
export type { ClassMeasures, MeasureOptions, NodeMeasures } from "./measures.js";
