export * from "./exercises/index.js";
