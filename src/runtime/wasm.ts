import { instantiate } from "@assemblyscript/loader";
import { binary } from "./binary.generated.js";
import { WhorlError } from "./error.js";
import type { Kernels } from "./kernels.js";

let embedded: Promise<WebAssembly.Module> | undefined;

async function compileEmbedded(): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(Uint8Array.from(atob(binary), (character) => character.charCodeAt(0)));
  } catch (cause) {
    embedded = undefined;
    throw new WhorlError(
      "UNSUPPORTED",
      "this host does not compile WebAssembly with SIMD from bytes. " +
        "Add 'wasm-unsafe-eval' to the script-src of a content security policy, " +
        'pass whorl/whorl.wasm, compiled, as the module option, or set backend to "js".',
      { key: "backend", cause },
    );
  }
}

/** The compiled kernels: the caller's module, or the embedded binary, compiled once. */
export function loadModule(module?: WebAssembly.Module): Promise<WebAssembly.Module> {
  if (module !== undefined) return Promise.resolve(module);
  embedded ??= compileEmbedded();
  return embedded;
}

/** Binds the kernels to a memory, and checks that the module has every one of `names`. */
export async function instantiateKernels(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  names: readonly string[],
): Promise<Kernels> {
  const refuse = (given: string, cause?: unknown): WhorlError =>
    new WhorlError("INVALID_ARGUMENT", `expected this version's whorl/whorl.wasm, compiled; got ${given}.`, {
      key: "module",
      cause,
    });
  if (!(module instanceof WebAssembly.Module)) throw refuse("something that is not a WebAssembly.Module");
  const { instance } = await instantiate(module, { env: { memory } }).catch((cause: unknown) => {
    throw refuse("another module", cause);
  });
  const missing = names.find((name) => !(name in instance.exports));
  if (missing !== undefined) throw refuse(`a module without the kernel ${missing}`);
  // The raw exports: the loader's wrappers allocate an argument array on every call.
  return instance.exports as unknown as Kernels;
}
