export * from "../../lib/notebook/document/cells.js";
