import type { Box } from "./geometry.js";

export type Shape = "circle" | "box" | "none";

/** A diagram without a size: states on a grid, and arrows between them by index. */
export interface Graph {
  states: { label: string; column: number; row: number; shape: Shape; absorbing: boolean }[];
  arrows: { from: number; to: number; label: string; bend: number | null }[];
}

export interface Node extends Box {
  shape: Shape;
}
