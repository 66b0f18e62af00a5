import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { FINGERPRINT, HOSTS, type Host, NODE } from "./hosts.js";
import { lacks, ROOT } from "./tools.js";

type Fingerprints = Record<string, { steps: number; hash: string; diagnostics: { kineticEnergy: number } }>;
type Run = { fingerprints: Fingerprints; checkpoints: Record<string, string> };

const folder = mkdtempSync(join(tmpdir(), "whorl-"));
let reference: Run;

async function evaluate<Result>(host: Host, call: string): Promise<Result> {
  const result = JSON.parse(await host.evaluate(folder, call));
  if (result.error) throw new Error(`${host.tool.name}: ${result.error}`);
  return result;
}

beforeAll(async () => {
  for (const path of ["dist", FINGERPRINT]) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  reference = await evaluate(NODE, "run(options)");
});
afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

it("compares flows that move, and that differ from each other", () => {
  const fingerprints = Object.values(reference.fingerprints);
  expect(new Set(fingerprints.map(({ hash }) => hash)).size).toBe(fingerprints.length);
  for (const { steps, diagnostics } of fingerprints) {
    expect(steps).toBe(200);
    expect(diagnostics.kineticEnergy).toBeGreaterThan(1e-5);
  }
});

for (const host of HOSTS) {
  describe.skipIf(lacks(host.tool))(host.tool.name, () => {
    let survey: { wasm: Run; js: Run; resumed: Fingerprints };
    beforeAll(async () => {
      survey = await evaluate(host, `survey(${JSON.stringify(reference.checkpoints)}, options)`);
    });

    it.each(["wasm", "js"] as const)("gives Node's bits after 200 steps on the %s back end", (backend) => {
      expect(survey[backend].fingerprints).toEqual(reference.fingerprints);
    });

    it("resumes Node's checkpoints to the same bits", () => {
      expect(survey.resumed).toEqual(reference.fingerprints);
    });

    // Every host resumes Node's, so this shows that any host resumes any other's.
    it("writes Node's checkpoints, byte for byte", () => {
      expect(survey.wasm.checkpoints).toEqual(reference.checkpoints);
    });
  });
}
