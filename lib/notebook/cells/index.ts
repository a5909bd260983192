/**
 * What a cell means, on the kernel and on a web page alike. It is no part of "queuebook/notebook",
 * so that only those who run cells load the parsers.
 *
 *     const scope = new CellScope((specifier) => modules[specifier]);
 *     const value = await scope.run(compileCell(source), "cell 3");
 */
export { compileCell, type CompiledCell } from "./compile.js";
export { CompileError, needsLowering } from "./parse.js";
export { CellScope, reworded, type Loader, type Place } from "./scope.js";
export { tagsOf } from "./tags.js";
