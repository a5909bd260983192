/* global document */
// Runs in a page: draws outputs with JupyterLab's own renderers, as its output area does.
import { OutputModel, RenderMimeRegistry, standardRendererFactories } from "@jupyterlab/rendermime";
import { rendererFactory as vega } from "@jupyterlab/vega5-extension";

const resolver = { resolveUrl: async (url) => url, getDownloadUrl: async (url) => url };
const registry = new RenderMimeRegistry({ initialFactories: standardRendererFactories, resolver });
registry.addFactory(vega, 57);

/** The form that was chosen, the text that it shows, and the output as Lab would then save it. */
globalThis.draw = async (value) => {
  const model = new OutputModel({ value, trusted: true });
  const type = registry.preferredMimeType(model.data, "any");
  const renderer = registry.createRenderer(type);
  document.body.append(renderer.node);
  await renderer.renderModel(model);
  return { type, text: renderer.node.innerText, saved: model.toJSON() };
};
