import { describeValue } from "../runtime/describe.js";
import { Unary } from "../runtime/elementary-operations.js";
import { WhorlError } from "../runtime/error.js";
import type { Heap } from "../runtime/heap.js";
import type { Pointer } from "../runtime/memory.js";
import type { Term } from "./parse.js";
import type { Quantity } from "./quantity.js";

type Coordinates = Record<string, Pointer>;
type Evaluate = (time: number, out: Pointer) => void;

/** A value on the stack of a postfix expression: one number, or one per point. */
interface Operand {
  readonly pointer: Pointer;
  readonly inSpace: boolean;
  readonly inTime: boolean;
  /** Whether the block may be reused once the value has been read. */
  readonly temporary: boolean;
}

/** Turns an expression into kernel calls. Those that do not depend on t are made at once, and the rest are kept. */
class Schedule {
  readonly clock: Pointer;
  readonly calls: (() => void)[] = [];
  readonly result: Operand;
  /** Two pools, because a block that the kept calls write can never hold a value computed once. */
  private readonly spare: Record<"once" | "repeated", Pointer[]> = { once: [], repeated: [] };

  constructor(
    private readonly heap: Heap,
    terms: readonly Term[],
    private readonly coordinates: Coordinates,
    private readonly count: number,
  ) {
    this.clock = heap.allocate(1);
    const stack: Operand[] = [];
    for (const term of terms) stack.push(this.place(term, stack));
    this.result = stack[0];
  }

  private place(term: Term, stack: Operand[]): Operand {
    const { kernels } = this.heap;
    switch (term.kind) {
      case "number":
        return { pointer: this.heap.store([term.value]), inSpace: false, inTime: false, temporary: false };
      case "name":
        return term.name === "t"
          ? { pointer: this.clock, inSpace: false, inTime: true, temporary: false }
          : { pointer: this.coordinates[term.name], inSpace: true, inTime: false, temporary: false };
      case "unary": {
        const [a] = stack.splice(-1);
        return this.emit([a], (length, out) => kernels.mapUnary(term.operation, length, a.pointer, out));
      }
      case "binary": {
        const [a, b] = stack.splice(-2);
        return this.emit([a, b], (length, out) =>
          kernels.mapBinary(term.operation, length, a.pointer, Number(a.inSpace), b.pointer, Number(b.inSpace), out),
        );
      }
    }
  }

  private emit(inputs: Operand[], call: (length: number, out: Pointer) => void): Operand {
    const inSpace = inputs.some((input) => input.inSpace);
    const inTime = inputs.some((input) => input.inTime);
    const spare = this.spare[inTime ? "repeated" : "once"];
    for (const input of inputs) if (input.temporary && input.inTime === inTime) spare.push(input.pointer);
    const length = inSpace ? this.count : 1;
    const pointer = (inSpace ? spare.pop() : undefined) ?? this.heap.allocate(length);
    if (inTime) this.calls.push(() => call(length, pointer));
    else call(length, pointer);
    return { pointer, inSpace, inTime, temporary: inSpace };
  }
}

function describePoint(heap: Heap, coordinates: Coordinates, index: number, time: number): string {
  const position = Object.entries(coordinates).map(([axis, pointer]) => [axis, heap.f64[pointer + index]] as const);
  return [...position, ["t", time] as const]
    .map(([name, value]) => `${name} = ${Number(value.toPrecision(6))}`)
    .join(", ");
}

function notFinite({ key, source }: Quantity, value: unknown, point: string): WhorlError {
  const origin = typeof source === "function" ? "the function" : describeValue(source);
  const message = `expected a finite number; got ${describeValue(value)} from ${origin} at ${point}.`;
  return new WhorlError("NOT_FINITE", message, { key });
}

function bindExpression(heap: Heap, quantity: Quantity, coordinates: Coordinates, count: number): Evaluate {
  const { clock, calls, result } = new Schedule(heap, quantity.terms, coordinates, count);
  return (time, out) => {
    heap.f64[clock] = time;
    for (let i = 0; i < calls.length; i++) calls[i]();
    const index = heap.kernels.findNonFinite(result.inSpace ? count : 1, result.pointer);
    if (index >= 0) {
      throw notFinite(quantity, heap.f64[result.pointer + index], describePoint(heap, coordinates, index, time));
    }
    if (result.inSpace) heap.kernels.mapUnary(Unary.Copy, count, result.pointer, out);
    else heap.f64.fill(heap.f64[result.pointer], out, out + count);
  };
}

/**
 * Returns a function that writes the quantity's values at `count` points, at a given time, to `out`.
 * The coordinates must be in place now and stay so. The function uses blocks that are allocated here.
 */
export function bindQuantity(heap: Heap, quantity: Quantity, coordinates: Coordinates, count: number): Evaluate {
  const { key, source } = quantity;
  if (typeof source !== "function") return bindExpression(heap, quantity, coordinates, count);
  const axes = Object.keys(coordinates);
  return (time, out) => {
    for (let i = 0; i < count; i++) {
      // A new object each time, and a new look at the heap: the function may keep its argument, or sample the flow.
      const point: Record<string, number> = {};
      for (const axis of axes) point[axis] = heap.f64[coordinates[axis] + i];
      point.t = time;
      let value: number;
      try {
        value = source(point);
      } catch (cause) {
        const reason = cause instanceof Error ? cause.message : describeValue(cause);
        const message = `the function threw at ${describePoint(heap, coordinates, i, time)}: ${reason}`;
        throw new WhorlError("INVALID_CASE", message, { key, cause });
      }
      if (!Number.isFinite(value)) throw notFinite(quantity, value, describePoint(heap, coordinates, i, time));
      heap.f64[out + i] = value;
    }
  };
}
