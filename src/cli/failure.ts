import { getSystemErrorMap } from "node:util";
import { WhorlError } from "../runtime/error.js";

export const RUN_FAILED = 1;
export const BAD_INPUT = 2;

/** Ends the command with a message for the user and an exit status, and no stack trace. */
export class CommandFailure extends Error {
  constructor(
    readonly status: typeof RUN_FAILED | typeof BAD_INPUT,
    message: string,
  ) {
    super(message);
  }
}

/** The operating system's refusal in words: `out/a: cannot create the folder: permission denied.` */
export function fileError(path: string, action: string, cause: unknown): WhorlError {
  const { errno, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
  return new WhorlError("FILE", `${path}: cannot ${action}: ${reason}.`, { cause });
}
