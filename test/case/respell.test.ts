import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseCase } from "../../src/index.js";

const cavity = readFileSync("examples/cases/cavity.toml", "utf8");

it("joins two spellings of a table, and refuses two of a value", () => {
  expect(parseCase(`${cavity}\n[Walls.bottom]\nu = 2`).case.walls).toEqual({ top: { u: 1 }, bottom: { u: 2 } });
  expect(() => parseCase(`${cavity}\n[Walls.Top]\nU = 2`)).toThrow(/walls\.top\.u: is given twice/);
});
