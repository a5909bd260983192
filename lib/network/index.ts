export type {
  Arrivals,
  ClassTraits,
  Discipline,
  Network,
  NetworkNode,
  QueuePerServer,
  Routing,
} from "./description.js";
