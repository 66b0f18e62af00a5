// What the page and the solver's worker say to each other.
import type { Case, Diagnostics, Field } from "whorl";

export type Backend = "wasm" | "js";
export type Format = "picture" | "netcdf" | "checkpoint";

export type Request =
  | { type: "start"; source: Case | Uint8Array; backend: Backend; field: string; playing: boolean }
  | { type: "play"; playing: boolean }
  | { type: "field"; field: string }
  /** The page has drawn the last snapshot, at this cost. No other is sent before then. */
  | { type: "drawn"; milliseconds: number }
  | { type: "download"; format: Format }
  | { type: "race"; source: Case };

export interface Snapshot {
  type: "snapshot";
  time: number;
  steps: number;
  stepsPerSecond: number;
  fieldNames: readonly string[];
  field: Field;
  /** The first velocity component. */
  velocity: Field;
  streamFunction?: Field;
  diagnostics: Diagnostics;
}

export interface Lap {
  type: "lap";
  task: string;
  /** Milliseconds per call. */
  wasm: number;
  js: number;
}

export type Reply =
  | Snapshot
  | Lap
  | { type: "finish" }
  | { type: "file"; name: string; bytes: Uint8Array }
  | { type: "warning"; message: string }
  | { type: "error"; message: string; key?: string };
