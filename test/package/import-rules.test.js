import { expect, it } from "vitest";
import { findViolations } from "../../scripts/import-rules.js";

const check = (files) => findViolations(new Map(Object.entries(files)));

it("accepts downward imports, exact arithmetic, and anything in comments, strings and presentation", () => {
  const files = {
    "cli/main.ts": 'import "node:fs";\nimport { a } from "../index.js";',
    "index.ts": 'export { a } from "./flows/a.js";',
    "io/plot.ts": "export const b = Math.sin(1) ** 2;",
    "flows/a.ts": '/** Not Math.sin or x ** y. */\nexport const a = [Math.sqrt(Math.PI), "Math.exp", "**"];',
  };
  expect(check(files)).toEqual([]);
});

it.each([
  ['import type {\n  Flow,\n} from "../flows/types.js";', "imports flows/types.ts, which is above it"],
  ['export * from "../io/plot.js";', "imports io/plot.ts, which is above it"],
  ['export const load = () => import("../index.js");', "imports index.ts, which is above it"],
  ['import { readFileSync } from "node:fs";', "only cli/ may depend on Node"],
  ['import "fs";', "only cli/ may depend on Node"],
  ["export const f = (x: number) => Math.exp(x);", "uses Math.exp"],
  ["export const { sin } = Math;", "uses Math,"],
  ["export const f = (x: number) => x ** 3;", "uses **"],
])("refuses %j in a numerical layer", (source, message) => {
  expect(check({ "spectral/a.ts": source })).toEqual([expect.stringContaining(message)]);
});

it("refuses a cycle within a layer", () => {
  const violations = check({ "case/a.ts": 'import "./b.js";', "case/b.ts": 'import type { A } from "./a.js";' });
  expect(violations).toEqual(["case/a.ts: import cycle case/a.ts -> case/b.ts -> case/a.ts."]);
});

it("refuses a folder that is not a layer", () => {
  expect(check({ "misc/a.ts": "" })).toEqual(["misc/a.ts: the folder misc is not a layer."]);
});
