export * from "../../lib/notebook/document/markdown.js";
