import { resolveCase } from "../case/resolve.js";
import type { RectangleCase } from "../case/types.js";
import { checkCallback, checkChoice, checkKeys, invalidArgument } from "../runtime/arguments.js";
import { WhorlError } from "../runtime/error.js";
import { formatBytes, Heap, MEMORY_LIMIT_BYTES } from "../runtime/heap.js";
import { March } from "../stepping/march.js";
import { SCHEMES } from "../stepping/schemes.js";
import { ModelFlow } from "./flow.js";
import { RectangleModel, rectangleBytes, type Switches } from "./rectangle/model.js";
import type { Flow, FlowOptions, RectangleFlow } from "./types.js";

function checkOptions(options: FlowOptions): void {
  checkKeys("options", options, ["backend", "threads", "module", "onWarning"]);
  const { backend = "wasm", threads = 1, onWarning } = options;
  checkChoice("backend", backend, ["wasm", "js"]);
  if (!Number.isInteger(threads) || threads < 1) throw invalidArgument("threads", "a whole number, 1 or more", threads);
  if (threads > 1)
    throw new WhorlError("UNSUPPORTED", `a rectangle runs on 1 thread; got ${threads}.`, { key: "threads" });
  checkCallback("onWarning", onWarning);
}

/** `createFlow`, with switches that tests use to take parts of a method away. */
export async function assembleFlow(input: unknown, options: FlowOptions, switches: Switches = {}): Promise<Flow> {
  checkOptions(options);
  const resolved = resolveCase(input);
  const bytes = rectangleBytes(resolved);
  if (bytes > MEMORY_LIMIT_BYTES) {
    const grid = Object.values(resolved.points).join(" × ");
    const limit = formatBytes(MEMORY_LIMIT_BYTES);
    const message = `${grid} points need about ${formatBytes(bytes)} of memory, and the limit is ${limit}. Use fewer.`;
    throw new WhorlError("OUT_OF_MEMORY", message, { key: "points" });
  }
  const heap = await Heap.create(options, bytes);
  const model = new RectangleModel(heap, resolved, switches);
  const march = new March(heap, model.system, SCHEMES[resolved.time.scheme], resolved.time.step);
  model.initialize(march.state);
  march.prepare();
  return new ModelFlow({ heap, model, march }, options.onWarning ?? ((message) => console.warn(`whorl: ${message}`)));
}

/** Checks a case, and builds its flow at t = 0. */
export function createFlow(flowCase: RectangleCase, options?: FlowOptions): Promise<RectangleFlow>;
export function createFlow(flowCase: unknown, options: FlowOptions = {}): Promise<Flow> {
  return assembleFlow(flowCase, options);
}
