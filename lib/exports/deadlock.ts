export { cyclicChain, type CyclicChain } from "../chains/cyclic/cyclic-chain.js";
export type { GeneratorCycle, TransitionCycle } from "../chains/cyclic/description.js";
export {
  deadlockNode,
  type DeadlockNode,
  type DeadlockNodeOptions,
} from "../models/deadlock-node.js";
export type { ClassMeasures, NodeMeasures } from "../models/network-chain/measures.js";
export { networkChain, type NetworkChain } from "../models/network-chain/network-chain.js";
export type { CustomerGroup, NetworkState, NodeState } from "../models/network-chain/state.js";
