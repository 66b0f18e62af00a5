import * as v from "valibot";
import { WhorlError } from "../runtime/error.js";
import { resolveParameters } from "./parameters.js";
import { createInitialQuantity, createQuantity, type InitialQuantity, type Scope } from "./quantity.js";
import { resolveInterval, resolvePointCount, resolvePositive, resolveTimeStep } from "./ranges.js";
import type { PlaneQuantities, ResolvedRectangle } from "./resolved.js";
import { choice, constant, initialValue, interval, parameters, refuseAll, table, validate, varying } from "./schema.js";
import type { Field, Varying } from "./types.js";

const VARIABLES = ["x", "y", "t"];
const NO_TEMPERATURE = "temperature is not available yet.";
const otherAxes = refuseAll(["z", "r", "theta"], "a rectangle has only the axes x and y.");
const otherComponents = refuseAll(["w", "ur", "utheta", "uz"], "a rectangle has only the components u and v.");

const components = { u: v.optional(varying), v: v.optional(varying) };
const wall = v.optional(
  table(components, {
    ...otherComponents,
    ...refuseAll(["temperature", "temperatureGradient"], NO_TEMPERATURE),
    slip: "slip walls are not available yet. Give the wall's velocity, u and v.",
  }),
  {},
);

function viscosityHint(key: string): string | undefined {
  if (/^(nu|ν)$/i.test(key)) return ' Did you mean "viscosity"?';
  if (!/^re(ynolds[-_ ]?(number)?)?$/i.test(key)) return undefined;
  return ' There is no Reynolds-number key: define Re under parameters, and set viscosity to "1/Re".';
}

export const rectangleSchema = table(
  {
    geometry: v.literal("rectangle"),
    method: v.optional(
      choice(["stream-function", "velocity-vorticity", "influence-matrix"], {
        ...refuseAll(["penalty", "projection", "staggered"], "is not available yet"),
        coupled: "applies only to a channel",
      }),
      "stream-function",
    ),
    wallCondition: v.optional(choice(["vorticity-definition", "continuity"])),
    parameters: v.optional(parameters, {}),
    domain: table({ x: interval, y: interval }, otherAxes),
    points: table({ x: constant, y: constant }, otherAxes),
    viscosity: constant,
    walls: v.optional(
      table(
        { left: wall, right: wall, bottom: wall, top: wall },
        { side: "a rectangle has only the walls left, right, bottom and top." },
      ),
      {},
    ),
    initial: v.optional(
      table(
        { u: v.optional(initialValue), v: v.optional(initialValue), vorticity: v.optional(initialValue) },
        { ...otherComponents, temperature: NO_TEMPERATURE },
      ),
      {},
    ),
    force: v.optional(table(components, otherComponents), {}),
    time: v.optional(
      table({
        step: v.optional(constant, "auto"),
        scheme: v.optional(
          choice(["sbdf1", "sbdf2", "sbdf3", "sbdf4", "cnab2", "rk3"], { rk4: "applies only to periodic flows" }),
          "sbdf3",
        ),
      }),
      {},
    ),
    dealias: v.optional(choice(["truncate", "pad", "none"], { "phase-shift": "needs a periodic axis" }), "truncate"),
  },
  {
    temperature: NO_TEMPERATURE,
    drive: "applies only to a channel, duct or pipe. Drive a rectangle by its walls or a force.",
    ...refuseAll(["beta", "drag"], "applies only to two-dimensional periodic flows."),
  },
  viscosityHint,
);

type Components = Partial<Record<"u" | "v", Varying<string>>>;

function resolveVector(given: Components, key: string, scope: Scope): PlaneQuantities {
  return { u: createQuantity(given.u ?? 0, `${key}.u`, scope), v: createQuantity(given.v ?? 0, `${key}.v`, scope) };
}

function resolveInitial(
  given: Partial<Record<string, Varying<string> | Field>>,
  scope: Scope,
): ResolvedRectangle["initial"] {
  const value = (name: string): InitialQuantity => createInitialQuantity(given[name] ?? 0, `initial.${name}`, scope);
  if (given.vorticity === undefined) return { u: value("u"), v: value("v") };
  if (given.u !== undefined || given.v !== undefined) {
    throw new WhorlError("INVALID_CASE", "expected either a velocity or a vorticity; got both.", { key: "initial" });
  }
  return { vorticity: value("vorticity") };
}

export function resolveRectangle(input: unknown): ResolvedRectangle {
  const given = validate(rectangleSchema, input);
  if (given.wallCondition !== undefined && given.method !== "velocity-vorticity") {
    throw new WhorlError("UNSUPPORTED", `applies only to the method "velocity-vorticity"; got "${given.method}".`, {
      key: "wallCondition",
    });
  }
  const values = resolveParameters(given.parameters, VARIABLES);
  const scope: Scope = { parameters: values, variables: VARIABLES };
  return {
    geometry: "rectangle",
    method: given.method,
    wallCondition: given.wallCondition ?? "vorticity-definition",
    parameters: values,
    domain: {
      x: resolveInterval(given.domain.x, "domain.x", values),
      y: resolveInterval(given.domain.y, "domain.y", values),
    },
    points: {
      x: resolvePointCount(given.points.x, "points.x", values),
      y: resolvePointCount(given.points.y, "points.y", values),
    },
    viscosity: resolvePositive(given.viscosity, "viscosity", values),
    walls: {
      left: resolveVector(given.walls.left, "walls.left", scope),
      right: resolveVector(given.walls.right, "walls.right", scope),
      bottom: resolveVector(given.walls.bottom, "walls.bottom", scope),
      top: resolveVector(given.walls.top, "walls.top", scope),
    },
    initial: resolveInitial(given.initial, scope),
    force: resolveVector(given.force, "force", scope),
    time: { step: resolveTimeStep(given.time.step, "time.step", values), scheme: given.time.scheme },
    dealias: given.dealias,
  };
}
