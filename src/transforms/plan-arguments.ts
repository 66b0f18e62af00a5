import { checkCount, invalidArgument } from "../runtime/arguments.js";

/** A copy of a shape of one to three positive lengths. */
export function checkShape(shape: unknown): number[] {
  if (!Array.isArray(shape) || shape.length < 1 || shape.length > 3) {
    throw invalidArgument("shape", "one to three lengths, such as [1024] or [64, 64]", shape);
  }
  return Array.from(shape, (length, axis) => {
    checkCount(`shape[${axis}]`, length);
    return length;
  });
}

/** For messages: "2 × 64 × 33 complex numbers, interleaved". */
export function describeLayout(shape: readonly number[], complex: boolean, batch = 1): string {
  const sizes = (batch > 1 ? [batch, ...shape] : shape).join(" × ");
  return complex ? `${sizes} complex numbers, interleaved` : `${sizes} real numbers`;
}
