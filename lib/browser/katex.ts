/** In a file of its own, which a bundler can leave out whole: KaTeX does not say that it may be. */
import Katex from "katex";

export const katex = (): typeof Katex => Katex;
