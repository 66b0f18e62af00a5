import type { Field } from "../case/types.js";
import { WhorlError } from "../runtime/error.js";
import type { Range } from "./ticks.js";

/** Values on an even grid that includes the walls. As in a picture, the first row is the top one. */
export interface Raster {
  width: number;
  height: number;
  values: Float64Array;
}

/** The horizontal and the vertical axis of a field that can be drawn. */
export function planeAxes(field: Field): { name: string; nodes: Float64Array; range: Range }[] {
  const refuse = (expected: string, given: string): WhorlError =>
    new WhorlError("INVALID_ARGUMENT", `expected ${expected}; got ${given}.`, { key: field.name });
  if (field.dims.length !== 2) throw refuse("a field with two axes", `${field.dims.length}`);
  if (!field.data.every(Number.isFinite)) throw refuse("finite values", "NaN or an infinity");
  const axes = [field.dims[1], field.dims[0]].map((name) => {
    const nodes = field.coords[name];
    if (!isChebyshev(nodes)) throw refuse(`ascending Chebyshev points along ${name}`, "other coordinates");
    return { name, nodes, range: [nodes[0], nodes[nodes.length - 1]] as const };
  });
  const count = axes[0].nodes.length * axes[1].nodes.length;
  if (field.data.length !== count) throw refuse(`${count} values`, `${field.data.length}`);
  return axes;
}

function isChebyshev(nodes: Float64Array): boolean {
  const degree = nodes.length - 1;
  const length = nodes[degree] - nodes[0];
  const tolerance = 1e-9 * length + 1e-14 * Math.abs(nodes[0]);
  const exact = (j: number): number => nodes[0] + (length * (1 - Math.cos((Math.PI * j) / degree))) / 2;
  return length > 0 && nodes.every((node, j) => Math.abs(node - exact(j)) <= tolerance);
}

/**
 * For each of `count` even points, the weights that interpolate there from Chebyshev–Lobatto nodes:
 * the barycentric formula, with weights (−1)ʲ, halved at the ends.
 */
function interpolationWeights(nodes: Float64Array, count: number): Float64Array[] {
  const last = nodes.length - 1;
  return Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    const point = (1 - share) * nodes[0] + share * nodes[last];
    if (nodes.includes(point)) return nodes.map((node) => (node === point ? 1 : 0));
    const terms = nodes.map((node, j) => ((j % 2 === 0 ? 1 : -1) * (j % last === 0 ? 0.5 : 1)) / (point - node));
    const total = terms.reduce((sum, term) => sum + term);
    return terms.map((term) => term / total);
  });
}

/** Interpolates along each row of `data`, and returns the result transposed. */
function interpolateRows(data: Float64Array, weights: readonly Float64Array[]): Float64Array {
  const length = weights[0].length;
  const rows = data.length / length;
  const result = new Float64Array(weights.length * rows);
  weights.forEach((weight, i) => {
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let j = 0; j < length; j++) sum += weight[j] * data[row * length + j];
      result[i * rows + row] = sum;
    }
  });
  return result;
}

/** Evaluates the spectral interpolant of a two-dimensional field on an even grid. */
export function resample(field: Field, width: number, height: number): Raster {
  const [horizontal, vertical] = planeAxes(field);
  const columns = interpolateRows(field.data, interpolationWeights(horizontal.nodes, width));
  return { width, height, values: interpolateRows(columns, interpolationWeights(vertical.nodes, height).reverse()) };
}
