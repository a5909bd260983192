/** Opens a study in Jupyter, with the kernel ready and nothing installed for good. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { messageOf } from "../../lib/support/checks.js";
import { KERNELSPEC } from "../notebooks/format.js";
import { findNotebooks, shown, type NotebookFiles } from "../notebooks/locate.js";
import { readSource, writeSource } from "../notebooks/source.js";
import { userDataFolder, writeKernelspec } from "./kernelspec.js";

/** pip often installs Jupyter without putting it on the PATH, so Python is asked as well. */
const FRONT_ENDS = [
  ["jupyter-lab"],
  ["jupyter-notebook"],
  ...(process.platform === "win32" ? ["py", "python"] : ["python3"]).flatMap((python) => [
    [python, "-m", "jupyterlab"],
    [python, "-m", "notebook"],
  ]),
];

const GETTING_JUPYTER = `To get Jupyter as well, install it in one of these ways, then run "queuebook lab" again:
  python3 -m pip install jupyterlab        (on Windows: py -m pip install jupyterlab)
  conda install -c conda-forge jupyterlab
  brew install jupyterlab                  (macOS)
  sudo apt install jupyter-notebook        (Debian, Ubuntu)
For VS Code, run "queuebook lab --install-kernel". "queuebook run" needs no Jupyter at all.`;

export function installKernel(): void {
  console.log(`Wrote ${writeKernelspec(userDataFolder())}`);
  console.log(`In VS Code or Jupyter, choose the kernel "${KERNELSPEC.display_name}".`);
  console.log("Run this again if you move queuebook or change your version of Node.");
}

/** `jupyterArguments` are passed on as they are. Resolves when Jupyter has been shut down. */
export async function lab(names: string[], jupyterArguments: string[]): Promise<void> {
  const notebooks = findNotebooks(names);
  const frontEnd = FRONT_ENDS.find(
    ([program, ...rest]) => spawnSync(program, [...rest, "--version"]).status === 0,
  );
  const folder = dirname(notebooks[0].path);
  findNotebooks([], { cwd: folder }).forEach(takeTwinEdits);
  if (!frontEnd) {
    const { openLivePage } = await import("./live-page.js");
    await openLivePage(notebooks, names.length > 0);
    if (jupyterArguments.length > 0) {
      console.warn(`warning: without Jupyter, ${jupyterArguments.join(" ")} has no effect.`);
    }
    return console.log(`\n${GETTING_JUPYTER}`);
  }

  console.log("If figures show as text, run the notebook, or choose File, Trust Notebook.");
  const dataFolder = mkdtempSync(join(tmpdir(), "queuebook-lab-"));
  try {
    writeKernelspec(dataFolder);
    const JUPYTER_PATH = [dataFolder, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
    const [program, ...rest] = frontEnd;
    const opened = names.length > 0 ? [notebooks[0].path] : [];
    const jupyter = spawn(program, [...rest, ...jupyterArguments, ...opened], {
      cwd: folder,
      env: { ...process.env, JUPYTER_PATH },
      stdio: "inherit",
    });
    // Ctrl-C reaches Jupyter too, which asks before it stops.
    process.on("SIGINT", () => {});
    for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => jupyter.kill());
    const [code] = await once(jupyter, "exit");
    if (code) throw new Error(`Jupyter exited with code ${code}; its own message is above.`);
  } finally {
    rmSync(dataFolder, { recursive: true, force: true });
  }
}

/** Otherwise Jupyter would show old cells, and an edit to them would conflict with the twin's. */
function takeTwinEdits(files: NotebookFiles): void {
  try {
    const source = readSource(files);
    if (source.edited !== "twin") return;
    const old = source.stored?.cells ?? [];
    const cells = source.notebook.cells.map(
      (cell) => old.find(({ id }) => id !== undefined && id === cell.id) ?? cell,
    );
    writeSource(source, { ...source.notebook, cells });
    console.log(`Carried the edits of ${shown(files.twin)} over to ${shown(files.path)}.`);
  } catch (error) {
    console.warn(`warning: ${messageOf(error)}`);
  }
}
