// whorl turbulence: makes a synthetic field, writes it, and says how near it is to its target.
import { readdirSync } from "node:fs";
import { checkCount } from "../runtime/arguments.js";
import { WhorlError } from "../runtime/error.js";
import {
  generateInflow,
  generateInhomogeneousTurbulence,
  generateTurbulence,
  type InhomogeneousOptions,
  reportTurbulence,
  type Turbulence,
} from "../turbulence/index.js";
import { resolveSpectrum } from "../turbulence/spectrum.js";
import { BAD_INPUT, CommandFailure } from "./failure.js";
import { OutputFolder } from "./output-folder.js";
import { formatReport, OWN_FILE, writeFrames, writePlots } from "./turbulence-files.js";
import { checkCompany, type Flags, formatsOf, gridOf, positive, spectrumOf, stressesOf } from "./turbulence-flags.js";

const namesIn = (folder: OutputFolder): string[] => folder.attempt(".", "read the folder", (path) => readdirSync(path));

function openFolder({ out, force }: Flags): OutputFolder {
  const folder = out === undefined ? OutputFolder.fresh("turbulence") : OutputFolder.at(out, true);
  if (force || namesIn(folder).length === 0) return folder;
  throw new WhorlError("FILE", `${out}: the output folder is not empty. Choose another, or add --force.`);
}

function inflowOf(
  flags: Flags,
): { count: number; step: number; convectionVelocity?: number; timeScale?: number } | undefined {
  const count = positive(flags, "inflow");
  if (count === undefined) return undefined;
  checkCount("--inflow", count);
  const [step, convectionVelocity, timeScale] = (["timeStep", "convectionVelocity", "timeScale"] as const).map((name) =>
    positive(flags, name),
  );
  if (step && (convectionVelocity || timeScale)) return { count, step, convectionVelocity, timeScale };
  throw new WhorlError(
    "INVALID_ARGUMENT",
    "--inflow: expected --time-step, and --convection-velocity or --time-scale.",
  );
}

async function generate(flags: Flags, folder: OutputFolder): Promise<void> {
  checkCompany(flags);
  const formats = formatsOf(flags);
  const viscosity = positive(flags, "viscosity");
  const inflow = inflowOf(flags);
  const [grid, shortestSide] = gridOf(flags);
  const spectrum = spectrumOf(flags, shortestSide);
  const stresses = stressesOf(flags);
  folder.checkWritable(["report.json"]);

  const shaped = (): InhomogeneousOptions => {
    if (stresses) return { ...grid, spectrum, stresses, method: flags.method as InhomogeneousOptions["method"] };
    const variance = (2 / 3) * resolveSpectrum(spectrum, 3, 1 / shortestSide).moment(0);
    return { ...grid, spectrum, stresses: { uu: variance, vv: variance, ww: variance } };
  };
  const box: Turbulence & { clippedCells?: number; warnings?: string[] } =
    stresses || inflow
      ? await generateInhomogeneousTurbulence(shaped())
      : await generateTurbulence({ ...grid, spectrum });
  const report = await reportTurbulence(box, { spectrum, viscosity, stresses });
  const warnings = new Set([...(box.warnings ?? []), ...report.warnings]);
  const frames = inflow
    ? await generateInflow({ ...shaped(), ...inflow, onWarning: (warning) => warnings.add(warning) })
    : [{ time: 0, fields: box }];

  for (const name of namesIn(folder)) if (OWN_FILE.test(name)) folder.remove(name);
  const listed = frames.map(({ time, fields: { u, v, w } }) => ({ time, fields: w ? [u, v, w] : [u, v] }));
  writeFrames(folder, inflow ? "inflow" : "velocity", listed, formats, flags.staggered === true);
  writePlots(folder, report);
  const files = [...namesIn(folder).filter((name) => OWN_FILE.test(name)), "report.json"];
  const whole = { ...report, clippedCells: box.clippedCells, warnings: [...warnings], folder: folder.path, files };
  const json = JSON.stringify(whole, null, 2);
  folder.write("report.json", `${json}\n`);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const written = `Wrote ${files.filter((name) => !/-\d+\./.test(name)).join(", ")} in ${folder.path}`;
  console.log(flags.json ? json : `${formatReport(report)}\n\n${written}`);
}

export async function turbulence(flags: Flags): Promise<void> {
  let folder: OutputFolder | undefined;
  try {
    folder = openFolder(flags);
    await generate(flags, folder);
  } catch (error) {
    folder?.removeIfEmpty();
    throw error instanceof WhorlError ? new CommandFailure(BAD_INPUT, error.message) : error;
  }
}
