import type { Heap } from "../runtime/heap.js";
import type { Archive } from "../stepping/archive.js";
import type { March } from "../stepping/march.js";
import { badCheckpoint, encodeCheckpoint } from "./checkpoint-format.js";
import type { Model } from "./model.js";
import type { SavedCase } from "./saved-case.js";

/** Everything that `dispose` lets go of. */
export interface Engine {
  readonly heap: Heap;
  readonly model: Model;
  readonly march: March;
  readonly saved: SavedCase;
}

function persist({ march, model }: Engine, archive: Archive): void {
  march.persist(archive);
  model.persist?.(archive);
}

export function saveEngine(engine: Engine): Uint8Array {
  const arrays = new Map<string, Float64Array>();
  persist(engine, {
    number(name, value) {
      arrays.set(name, Float64Array.of(value));
      return value;
    },
    block: (name, pointer, length) => void arrays.set(name, engine.heap.f64.subarray(pointer, pointer + length)),
  });
  return encodeCheckpoint({ ...engine.saved, arrays });
}

export function loadEngine(engine: Engine, arrays: ReadonlyMap<string, Float64Array>): void {
  const take = (name: string, length: number): Float64Array => {
    const values = arrays.get(name);
    if (values?.length !== length)
      throw badCheckpoint(`expected ${length} values of ${name}; got ${values?.length ?? "none"}.`);
    return values;
  };
  persist(engine, {
    number(name) {
      const [value] = take(name, 1);
      if (!Number.isFinite(value)) throw badCheckpoint(`expected a finite ${name}; got ${value}.`);
      return value;
    },
    block: (name, pointer, length) => engine.heap.f64.set(take(name, length), pointer),
  });
}
