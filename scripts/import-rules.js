import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { transformSync } from "esbuild";

/** Imports point down this list. "index" stands for the files directly in src/. */
const LAYERS = [
  "cli",
  "index",
  "io",
  "analysis",
  "flows",
  "turbulence",
  "case",
  "stepping",
  "spectral",
  "transforms",
  "linalg",
  "runtime",
];
/** Layers that only present results, so that their last bits do not matter. */
const PRESENTATION = ["cli", "io"];
/** The members of Math whose value the language fixes. Engines differ in the last bits of the others. */
const EXACT_MATH = new Set(
  "abs ceil clz32 floor fround imul max min round sign sqrt trunc E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2".split(" "),
);
const IMPORT = /^\s*(?:(?:import|export)\b[^;"'`=(]*?\bfrom|import)\s*"([^"]+)"|\bimport\(\s*"([^"]+)"/gm;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

const layerOf = (file) => (file.includes("/") ? file.split("/")[0] : "index");

/** Read from the text, since a compiler drops the imports of types, and those count too. */
const specifiersOf = (source) => [...source.matchAll(IMPORT)].map((match) => match[1] ?? match[2]);

function importedFiles(file, source) {
  return specifiersOf(source)
    .filter((specifier) => specifier.startsWith("."))
    .map((specifier) => posix.join(posix.dirname(file), specifier).replace(/\.js$/, ".ts"));
}

function* directionViolations(file, source) {
  const layer = layerOf(file);
  if (!LAYERS.includes(layer)) yield `${file}: the folder ${layer} is not a layer.`;
  for (const target of importedFiles(file, source)) {
    if (LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layer)) yield `${file}: imports ${target}, which is above it.`;
  }
  for (const specifier of specifiersOf(source)) {
    const isNode = specifier.startsWith("node:") || isBuiltin(specifier);
    if (isNode && layer !== "cli") yield `${file}: imports ${specifier}, but only cli/ may depend on Node.`;
  }
}

function* arithmeticViolations(file, source) {
  if (PRESENTATION.includes(layerOf(file))) return;
  // Compiling drops the comments, and spells ** as a call, which tells it from ** in a string or a pattern.
  const options = { loader: "ts", minifyWhitespace: true, supported: { "exponent-operator": false } };
  const code = transformSync(source, options).code.replace(STRING, '""').replace("var __pow=Math.pow", "");
  const inexact = [...code.matchAll(/\bMath\b(?:\.(\w+))?/g)].filter((match) => !EXACT_MATH.has(match[1]));
  const names = new Set(inexact.map(([name]) => name));
  if (code.includes("__pow(")) names.add("**");
  for (const name of names) yield `${file}: uses ${name}, which differs between engines. Use the kernels.`;
}

function* cycles(sources) {
  const finished = new Set();
  function* visit(file, trail) {
    if (trail.includes(file)) {
      yield `${file}: import cycle ${[...trail.slice(trail.indexOf(file)), file].join(" -> ")}.`;
    } else if (sources.has(file) && !finished.has(file)) {
      for (const target of new Set(importedFiles(file, sources.get(file)))) yield* visit(target, [...trail, file]);
      finished.add(file);
    }
  }
  for (const file of sources.keys()) yield* visit(file, []);
}

/** One message per broken rule. `sources` maps paths below src/ to their text. */
export function findViolations(sources) {
  const local = [...sources].flatMap(([file, source]) => [
    ...directionViolations(file, source),
    ...arithmeticViolations(file, source),
  ]);
  return [...local, ...cycles(sources)];
}
