import { WhorlError } from "../../src/runtime/error.js";

/** The `WhorlError` that `work` throws. Anything else fails the test. */
export function failure(work: () => unknown): WhorlError {
  try {
    work();
  } catch (error) {
    if (error instanceof WhorlError) return error;
    throw error;
  }
  throw new Error("Expected a WhorlError, but nothing was thrown.");
}
