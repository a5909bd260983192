import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { storedStudy } from "./stored.js";

const CAPTION = "The wait grows with the arrival rate.";

test("a stored notebook runs again, and its metadata tells which side was edited", async () => {
  const study = storedStudy();
  const claims = study.read("data/claims.csv");
  study.edit("notebooks/src/queue.ts", "# One server", "# One desk");
  await study.run("run");
  expect(study.read("notebooks/queue.ipynb")).toContain("# One desk");
  // Later columns follow the release's own.
  const rows = study.read("data/claims.csv").split("\n");
  expect(
    claims
      .split("\n")
      .map((row, i) => rows[i].slice(0, row.length))
      .join("\n"),
  ).toBe(claims);
});

test("a stored figure is exported again, over the files that a stored manifest lists", async () => {
  const study = storedStudy();
  const [svg, csv] = ["paper/queue/fig-01.svg", "paper/queue/fig-01.csv"];
  const before = study.snapshot();
  await study.run("figures --out paper --format svg --width 120mm");
  expect(study.read(svg)).toContain('width="120mm"');
  expect(study.read(svg)).toContain("Mean wait");
  expect(study.read(csv)).toBe(before[csv]);
  expect(study.read("paper/queue/fig-01.tex")).toContain(CAPTION);
  expect(study.json("paper/manifest.json").files["queue/fig-01.svg"]).toMatchObject({
    figure: "fig-01",
    parameters: { serviceRate: 5 },
    widthMm: 120,
  });
});

test("a stored manifest keeps the entries that an export does not touch", async () => {
  const study = storedStudy();
  const entry = () => study.json("paper/manifest.json").files["queue/fig-01.svg"];
  const stored = entry();
  await study.run("figures --out paper --format png --dpi 50");
  expect(stored.widthMm).toBe(89);
  expect(entry()).toEqual(stored);
});

test("a stored site is rebuilt from the stored records, and loses the pages that have gone", async () => {
  const study = storedStudy();
  study.write("notebooks/desk.ipynb", study.read("notebooks/queue.ipynb"));
  await study.run("site desk");
  expect(study.read("site/notebooks/desk.html")).toContain(CAPTION);
  expect(study.read("site/claims.html")).toMatch(/The wait is 0\.8\.[^]*confirmed/i);
  expect(existsSync(study.path("site/notebooks/queue.html"))).toBe(false);
});

test.each([
  ["paper/queue/fig-01.svg", "figures --out paper --format svg"],
  ["site/index.html", "site"],
])("an edit to the stored %s is seen, and kept", async (file, command) => {
  const study = storedStudy();
  study.write(file, "My own");
  await expect(study.run(command)).rejects.toThrow(/edited/);
  expect(study.read(file)).toBe("My own");
});
