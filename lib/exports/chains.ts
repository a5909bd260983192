export type { ChainDescription, MatrixLike } from "../chains/build.js";
export { ctmc, dtmc } from "../chains/chain.js";
export type { Chain, CommunicatingClass, Transition } from "../chains/chain.js";
export { Distribution } from "../chains/distribution.js";
export type { Fraction } from "../numerics/fractions.js";
export { findRoot, minimise } from "../numerics/search.js";
