export { type ParsedCase, parseCase } from "./case/document.js";
export type { Case, Constant, Field, RectangleCase, Scheme, Varying } from "./case/types.js";
export { createFlow, restoreFlow } from "./flows/create.js";
export type {
  Diagnostics,
  Flow,
  FlowOptions,
  Progress,
  RectangleFlow,
  RestoreOptions,
  RunOptions,
  RunResult,
} from "./flows/types.js";
export { WhorlError, type WhorlErrorCode } from "./runtime/error.js";
