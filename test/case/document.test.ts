import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import fc from "fast-check";
import { parse } from "smol-toml";
import { describe, expect, it } from "vitest";
import { parseCase } from "../../src/case/document.js";
import { caseJsonSchema } from "../../src/case/json-schema.js";
import { evaluateConstant, resolveCase } from "../../src/case/resolve.js";
import { exampleNames, examplePath } from "../../src/cli/examples.js";
import { applySetting } from "../../src/cli/settings.js";
import { WhorlError } from "../../src/runtime/error.js";
import { failure } from "./failure.js";

const examples = exampleNames().map((name) => [name, readFileSync(examplePath(name) as string, "utf8")] as const);
const SMALL = `geometry = "rectangle"
viscosity = 0.001
domain = { x = [0, 1], y = [0, 1] }
points = { x = 9, y = 9 }
[parameters]
Re = 4
`;
const toJson = (toml: string): string => JSON.stringify(parse(toml), null, 2);
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");
const outsideParameters = (text: string, change: (table: string) => string): string =>
  text.replace(/^(?!\[parameters\]).*(\n(?!\[).*)*|^.*(\n(?!\[).*)*/gm, (table) =>
    table.startsWith("[parameters]") ? table : change(table),
  );

const VARIANTS: Record<string, (text: string) => string | Uint8Array> = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16 LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16 BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "unmarked UTF-16": utf16,
  "Windows-1252": (text) =>
    Buffer.from(`# B\xe9nard\n${text.replace(/#.*/g, "").replace(/"(.*?)"/g, "\x93$1\x94")}`, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "no-break spaces": (text) => text.replaceAll(" = ", "\u00a0=\u00a0"),
  "curly quotes": (text) => text.replace(/"(.*?)"/g, "“$1”"),
  "capital keys": (text) =>
    outsideParameters(text, (table) => table.replace(/^(\w+ =|\[.*\])/gm, (key) => key.toUpperCase())),
  "capital names": (text) => text.replace(/"(rectangle|auto|stream-function)"/g, (name) => name.toUpperCase()),
  "quoted numbers": (text) => text.replace(/= ([\d.e-]+)(?=\s)/g, '= "$1"'),
  "Fortran exponents": (text) => text.replace(/= (\d)e-(\d)/g, "= $1.0D-$2"),
  "Unicode minus": (text) => text.replace(/(?<=[[ ]|\de)-(?=\d)/g, "−"),
  JSON: toJson,
  "JSON with comments": (text) => `// A case\n${toJson(text).replace("{", '{ "$schema": "a//b", /* note */')}`,
};

describe.each(examples)("the example %s", (_, text) => {
  it.each(Object.keys(VARIANTS))("reads the same with %s", (variant) => {
    const { run = {}, output = {}, ...input } = parse(text);
    const parsed = parseCase(VARIANTS[variant](text));
    expect([parsed.case, parsed.run, parsed.output]).toEqual([input, run, output]);
  });
});

describe("parseCase", () => {
  it.each([
    ["0.001", "0,001", /^a:2: .*comma inside a number/],
    ["0.001", '"0,001"', /^a:2: viscosity: comma inside a number/],
    ["[0, 1]", "[0,001]", /^a:3: .*comma inside a number/],
    ["0.001", "2x", /^a:2: .*To multiply/],
    ["0.001", "1 000", /^a:2: .*no spaces/],
    ["viscosity", "Viscocity", /^a:2: Viscocity: unknown key. Did you mean "viscosity"/],
    ["viscosity = 0.001", "VISCOSITY = -1", /^a:2: viscosity: expected a positive/],
    ["domain", "Viscosity = 1\ndomain", /^a:3: viscosity: is given twice/],
    ["Re = 4", "[RUN]\nuntill = 1", /^a:7: run.untill: .*"until"/],
    ["Re = 4", '[force]\nu = "T"', /^a:7: force.u: unknown name "T"/],
    ["Re = 4", 'Re = 4\nRE = 5\nb = "re"', /^a:8: parameters.b: unknown name "re"/],
    ["0.001", "[".repeat(1e5), /^a:2: .*32 levels/],
    ["viscosity", `${"a.".repeat(1e4)}a`, /32 levels/],
    ["0.001", " ".repeat(1e6), /at most 1 MB/],
  ])("names the place and cause of fault %#", (from, to, message) => {
    expect(failure(() => parseCase(SMALL.replace(from, to), { name: "a" })).message).toMatch(message);
  });

  it("places faults in JSON", () => {
    const fault = (to: string): string => failure(() => parseCase(toJson(SMALL).replace("0.001", to))).message;
    expect(fault("-1")).toMatch(/^case:3: viscosity: /);
    expect(fault("0,001")).toMatch(/^case:3: .*comma inside a number/);
    expect(fault('1,\n"viscosity": 2')).toMatch(/^case:4: .*given twice/);
  });

  it("reads names in expressions in another letter case", () => {
    const parsed = parseCase(`${SMALL.replace("0.001", '"1/RE"')}a = "LATER * COS(PI)"\nlater = -.5`);
    expect(resolveCase(parsed.case)).toMatchObject({ viscosity: 0.25, parameters: { a: 0.5 } });
    expect(parsed.lineOf("parameters.later")).toBe(8);
  });

  it("respells a setting as it does a file", () => {
    const content = parse(SMALL);
    for (const text of ["re=1D2", "Time.Scheme=RK3", "RUN.Until=2"]) applySetting(content, text);
    expect(content).toMatchObject({ parameters: { Re: 100 }, time: { scheme: "rk3" }, run: { until: 2 } });
  });
});

describe("the JSON Schema", () => {
  const accepts = new Ajv().compile(caseJsonSchema());
  it.each(examples)("accepts %s", (_, text) => expect(accepts(parse(text))).toBe(true));
  it("lists initial.file", () => expect(accepts(parse(`${SMALL}[initial]\nfile = "a"`))).toBe(true));
  it.each(["[walls.tpo]", "[run]\nuntill = 1", '[time]\nscheme = "rk9"'])("refuses %j", (extra) => {
    expect(accepts(parse(SMALL + extra))).toBe(false);
  });
});

describe("the readers throw only WhorlErrors", () => {
  const survives = (work: () => unknown): void => {
    try {
      work();
    } catch (error) {
      expect(error).toBeInstanceOf(WhorlError);
    }
  };
  const piece = fc.constantFrom(..."\"'\\[]{}(),.:=#\n “”−π^*/-+1eDx", "__proto__", "constructor", "sin(", '"""', "Re");
  const scrap = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));
  const settings = { seed: 4, numRuns: 1500 };

  it("on any bytes", () => {
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => survives(() => parseCase(bytes))),
      settings,
    );
  });

  it("on damaged files", () => {
    const damaged = fc
      .tuple(fc.constantFrom(SMALL, toJson(SMALL)), fc.nat(), fc.nat(5), scrap)
      .map(
        ([text, at, cut, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut),
      );
    fc.assert(
      fc.property(damaged, (text) => survives(() => parseCase(text))),
      settings,
    );
  });

  it("on any expression", () => {
    fc.assert(
      fc.property(scrap, (text) => survives(() => evaluateConstant(text, "key", { Re: 1 }))),
      settings,
    );
  });

  it.each(['"', '"\\', "'", "“", "1", " ", "\n", "/*", '"""\\', "a."])("and soon, on a long run of %j", (unit) => {
    for (const start of ["a = ", '{"a": ']) failure(() => parseCase(start + unit.repeat(100_000)));
  });
});
