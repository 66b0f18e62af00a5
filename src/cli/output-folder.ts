import { accessSync, constants, existsSync, mkdirSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { WhorlError } from "../runtime/error.js";
import { fileError } from "./failure.js";

const DEFAULT_PARENT = "out";

/** Whether this call made the folder. Making it is the test, so two runs never claim the same one. */
function makeFolder(path: string): boolean {
  try {
    mkdirSync(path);
    return true;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw fileError(path, "create the output folder", cause);
  }
}

/** Makes a folder and its parents, and lists the new ones, innermost first. */
function makeFolders(path: string): string[] {
  if (existsSync(path)) return [];
  const parents = dirname(path) === path ? [] : makeFolders(dirname(path));
  return makeFolder(path) ? [path, ...parents] : parents;
}

/** Where a run's files go. It is opened before the run, so that no long run ends with nowhere to write. */
export class OutputFolder {
  private constructor(
    readonly path: string,
    private readonly created: readonly string[],
  ) {}

  /** The folder that the user chose, which may exist already. */
  static at(path: string): OutputFolder {
    if (path === "") throw new WhorlError("INVALID_ARGUMENT", "--out: expected a folder; got an empty name.");
    return new OutputFolder(path, makeFolders(path));
  }

  /** The first of out/name, out/name-2, ... that does not exist. */
  static fresh(name: string): OutputFolder {
    const parents = makeFolders(DEFAULT_PARENT);
    for (let number = 1; ; number++) {
      const path = join(DEFAULT_PARENT, number === 1 ? name : `${name}-${number}`);
      if (makeFolder(path)) return new OutputFolder(path, [path, ...parents]);
    }
  }

  /** Throws unless each of the files could be written. Files that exist are left as they are. */
  checkWritable(names: readonly string[]): void {
    for (const path of names.map((name) => join(this.path, name))) {
      try {
        if (!existsSync(path)) {
          writeFileSync(path, "", { flag: "wx" });
          rmSync(path);
        } else if (statSync(path).isDirectory()) {
          throw new Error("it is a folder");
        } else {
          accessSync(path, constants.W_OK);
        }
      } catch (cause) {
        throw fileError(path, "write the file", cause);
      }
    }
  }

  write(name: string, content: Uint8Array | string): void {
    const path = join(this.path, name);
    try {
      writeFileSync(path, content);
    } catch (cause) {
      throw fileError(path, "write the file", cause);
    }
  }

  /** Removes the folders that were made for this run, as far as they are empty. */
  removeIfEmpty(): void {
    try {
      for (const path of this.created) rmdirSync(path);
    } catch {
      // A folder that holds something stays, and so do its parents.
    }
  }
}
