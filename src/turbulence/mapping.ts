// Yu and Bai (2014), step 2: the choice of c̄, and the coordinates y = ∫ dx/c̄ in which the turbulence is isotropic.
import type { Grid } from "./grid.js";
import type { Principal } from "./stresses.js";

/** Tables at every half cell of an axis, both ends included. */
export interface AxisMap {
  readonly scale: readonly number[];
  readonly mapped: readonly number[];
  readonly even: boolean;
}

/** The stresses at a position counted in half cells. */
export type StressLookup = (halves: readonly number[]) => Principal;

const SAMPLES = 11;
/** The least c̄, as a share of the greatest. It keeps the mapped box finite. */
const FLOOR = 0.02;

/** The radicands of eq. 30. Eq. 34 asks that none be negative. */
export function radicands({ variances }: Principal, scales: readonly number[]): number[] {
  const ratios = variances.map((variance, i) => variance / (scales[i] * scales[i]));
  const sum = ratios[0] + ratios[1] + ratios[2];
  return ratios.map((ratio) => (Math.abs(sum - 2 * ratio) < 1e-12 * sum ? 0 : sum - 2 * ratio));
}

/** Takes c̄ from volume means or, on the axes that may `stretch`, from plane means: whichever clips less energy. */
export function chooseMaps({ points, lengths }: Grid, stressAt: StressLookup, stretch: readonly boolean[]): AxisMap[] {
  const visitPlane = (axis: number, half: number, visit: (halves: number[]) => void): void => {
    for (let n = 0; n < SAMPLES * SAMPLES; n++) {
      const shares = [n % SAMPLES, Math.floor(n / SAMPLES)];
      visit(
        points.map((count, a) =>
          a === axis ? half : Math.floor((count * (2 * shares[(a - axis + 2) % 3] + 1)) / SAMPLES),
        ),
      );
    }
  };
  const planes = points.map((count, axis) =>
    Array.from({ length: 2 * count + 1 }, (_, half) => {
      let sum = 0;
      visitPlane(axis, half, (halves) => {
        sum += stressAt(halves).variances[axis];
      });
      return sum;
    }),
  );
  const volumes = planes.map(
    (sums) => sums.slice(1).reduce((total, sum, i) => total + (sum + sums[i]) / 2, 0) / (sums.length - 1),
  );
  const greatest = Math.max(...volumes) || 1;
  let [best, least]: [number[][], number] = [[], Number.POSITIVE_INFINITY];
  for (const choice of [0, 1, 2, 4, 3, 5, 6, 7]) {
    if (stretch.some((allowed, axis) => !allowed && (choice >> axis) & 1)) continue;
    const scales = planes.map((sums, axis) =>
      sums.map((sum) => Math.max(Math.sqrt(((choice >> axis) & 1 ? sum : volumes[axis]) / greatest), FLOOR)),
    );
    let excess = 0;
    for (let n = 0; n < 3 * SAMPLES; n++) {
      visitPlane(n % 3, Math.floor((points[n % 3] * (2 * Math.floor(n / 3) + 0.5)) / SAMPLES), (halves) => {
        const local = halves.map((half, axis) => scales[axis][half]);
        radicands(stressAt(halves), local).forEach((value, i) => {
          if (value < 0) excess -= value * local.reduce((sum, c, j) => (j === i ? sum : sum + c * c), 0);
        });
      });
    }
    if (best.length === 0 || excess < 0.9 * least) [best, least] = [scales, excess];
    if (least === 0) break;
  }
  return best.map((scale, axis) => {
    const mapped = [0];
    for (let i = 1; i < scale.length; i++)
      mapped.push(mapped[i - 1] + lengths[axis] / points[axis] / (scale[i - 1] + scale[i]));
    return { scale, mapped, even: scale.every((value) => value === scale[0]) };
  });
}
