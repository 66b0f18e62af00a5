/** How values on the nodes of one axis extend to the points between them. */
export interface Interpolant {
  kind: "chebyshev" | "fourier" | "local";
  nodes: Float64Array;
  /** From wall to wall, or one whole period. */
  range: readonly [number, number];
  /** The weight of each node in the value at a point. */
  weights(at: number): Float64Array;
}

const STENCIL = 6;
const interpolants = new Map<string, Interpolant>();
const matrices = new WeakMap<Interpolant, Map<number, Float64Array[]>>();

function barycentric(nodes: Float64Array, at: number, term: (j: number) => number): Float64Array {
  const slack = 1e-14 * (nodes[nodes.length - 1] - nodes[0]);
  const hit = nodes.findIndex((node) => Math.abs(node - at) <= slack);
  if (hit >= 0) return nodes.map((_, j) => Number(j === hit));
  const terms = nodes.map((_, j) => (j % 2 === 0 ? term(j) : -term(j)));
  const total = terms.reduce((sum, value) => sum + value);
  return terms.map((value) => value / total);
}

function localWeights(nodes: Float64Array, at: number): Float64Array {
  const below = nodes.filter((node) => node <= at).length;
  const first = Math.max(0, Math.min(below - STENCIL / 2, nodes.length - STENCIL));
  const stencil = nodes.subarray(first, first + STENCIL);
  const weights = new Float64Array(nodes.length);
  stencil.forEach((node, j) => {
    weights[first + j] = stencil.reduce((w, other, k) => (k === j ? w : (w * (at - other)) / (node - other)), 1);
  });
  return weights;
}

function recognise(name: string, nodes: Float64Array): Interpolant {
  const last = nodes.length - 1;
  const [low, high] = [nodes[0], nodes[last]];
  const span = high - low;
  const follows = (share: (j: number) => number): boolean =>
    last > 0 && nodes.every((node, j) => Math.abs(node - low - span * share(j)) <= 1e-10 * span);
  if (name !== "theta" && follows((j) => (1 - Math.cos((Math.PI * j) / last)) / 2)) {
    const weights = (at: number): Float64Array =>
      barycentric(nodes, at, (j) => (j === 0 || j === last ? 0.5 : 1) / (at - nodes[j]));
    return { kind: "chebyshev", nodes, range: [low, high], weights };
  }
  if (name !== "r" && follows((j) => j / last)) {
    const period = (span * nodes.length) / last;
    const kernel = nodes.length % 2 === 0 ? Math.tan : Math.sin;
    const weights = (at: number): Float64Array => {
      const wrapped = at - period * Math.floor((at - low) / period + 1e-14);
      return barycentric(nodes, wrapped, (j) => 1 / kernel((Math.PI * (wrapped - nodes[j])) / period));
    };
    return { kind: "fourier", nodes, range: [low, low + period], weights };
  }
  return { kind: "local", nodes, range: [name === "r" ? 0 : low, high], weights: (at) => localWeights(nodes, at) };
}

/** Chebyshev points give a polynomial, equally spaced ones a Fourier series, and any others local polynomials. */
export function interpolantOf(name: string, nodes: Float64Array): Interpolant {
  const key = `${name} ${nodes.length} ${nodes[0]} ${nodes[1]} ${nodes[nodes.length - 1]}`;
  const known = interpolants.get(key);
  if (known?.nodes.every((node, j) => node === nodes[j])) return known;
  if (interpolants.size >= 16) interpolants.clear();
  const interpolant = recognise(name, nodes.slice());
  interpolants.set(key, interpolant);
  return interpolant;
}

/** The weights at the centres of `count` equal cells along the axis. */
export function pixelWeights(axis: Interpolant, count: number): Float64Array[] {
  const sizes = matrices.get(axis) ?? new Map<number, Float64Array[]>();
  const [low, high] = axis.range;
  const rows =
    sizes.get(count) ?? Array.from({ length: count }, (_, i) => axis.weights(low + ((i + 0.5) / count) * (high - low)));
  if (sizes.size >= 4) sizes.clear();
  matrices.set(axis, sizes.set(count, rows));
  return rows;
}
