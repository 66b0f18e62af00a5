// Stokes flow in a right-angled corner whose walls move differently (Taylor 1962; Botella & Peyret 1998, section 3).
import { atan2 } from "../../runtime/elementary.js";

export type CornerField =
  | "streamFunction"
  | "u"
  | "v"
  | "vorticity"
  | "pressure"
  | "uX"
  | "uY"
  | "vX"
  | "vorticityX"
  | "vorticityY"
  // What viscosity and pressure add to the rate of change of each, per unit viscosity.
  | "uStress"
  | "vStress"
  | "vorticityStress";

/** The axes in which each field's parity differs from that of ψ: bit 0 for x, and bit 1 for y. */
export const FLIPS: Readonly<Record<CornerField, number>> = {
  streamFunction: 0,
  u: 2,
  v: 1,
  vorticity: 0,
  pressure: 3,
  uX: 3,
  uY: 0,
  vX: 0,
  vorticityX: 1,
  vorticityY: 2,
  uStress: 2,
  vStress: 1,
  vorticityStress: 0,
};

export function stokesCoefficients(component: number): [a: number, b: number, c: number, d: number] {
  const c = (component === 0 ? -1 : Math.PI / 2) / (1 - (Math.PI * Math.PI) / 4);
  const d = component + (c * Math.PI) / 2;
  return [component, (-d * Math.PI) / 2, c, d];
}

/**
 * A field of ψ = aX + bY + θ(cX + dY), at X to the left of the upper right corner and Y below it. The side is at rest,
 * and the top moves with unit u (`component` 0) or v (1). Pressure is per unit viscosity.
 * At the corner itself the velocity is that of the side, or of the top if `onTop`, and what is infinite counts as 0.
 */
export function cornerFlow(name: CornerField, component: number, X: number, Y: number, onTop = false): number {
  const [a, b, c, d] = stokesCoefficients(component);
  const square = X * X + Y * Y;
  if (square === 0) return onTop && name === "uv"[component] ? 1 : 0;
  const along = (c * X + d * Y) / square;
  const across = (d * X - c * Y) / square;
  switch (name) {
    case "streamFunction":
      return a * X + b * Y + atan2(Y, X) * (c * X + d * Y);
    case "u":
      return -(b + d * atan2(Y, X) + X * along);
    case "v":
      return a + c * atan2(Y, X) - Y * along;
    case "vorticity":
      return -2 * across;
    case "pressure":
      return 2 * along;
    case "uX":
      return (c * X - d * Y + 2 * Y * Y * along) / square - along;
    case "uY":
      return (2 * X * (d - Y * along)) / square;
    case "vX":
      return (2 * Y * (c - X * along)) / square;
    case "vorticityX":
      return (2 * d - 4 * X * across) / square;
    case "vorticityY":
      return (-2 * c - 4 * Y * across) / square;
    default:
      return 0;
  }
}
