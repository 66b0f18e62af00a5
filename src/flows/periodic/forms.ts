// The forms of the nonlinear term, as data: what to take to the grid, what to multiply there, and how to sum the results.
import type { ResolvedPeriodic } from "../../case/periodic.js";
import type { Multiplier, Product } from "../../transforms/multiplier.js";

/** sign · the derivatives along `axes` of an array. */
export interface Term {
  readonly array: number;
  readonly axes: readonly number[];
  readonly sign: 1 | -1;
}

export interface Form {
  /** Sums of terms in the fields: the velocity components, the temperature if any, and in 2D the vorticity. They start with the fields that set the step. */
  readonly inputs: readonly (readonly Term[])[];
  readonly multiplier: Multiplier;
  /** For each equation, a sum of terms in the outputs. The temperature's is last. */
  readonly results: readonly (readonly Term[])[];
}

export type FormName = Exclude<ResolvedPeriodic["advection"], "alternating" | "none">;

const term = (array: number, axes: readonly number[] = [], sign: 1 | -1 = 1): Term => ({ array, axes, sign });

/** −u·∇u, up to a gradient, or in 2D −u·∇ω. "convective" and "divergence" give the whole of −u·∇u, in 2D too. */
export function formOf(name: FormName, dimensions: number, heated: boolean): Form {
  const axes = [0, 1, 2].slice(0, dimensions);
  const inputs: Term[][] = [];
  const multiplier: Product[][] = [];
  const place = <Item>(list: Item[], item: Item): number => {
    const index = list.findIndex((other) => JSON.stringify(other) === JSON.stringify(item));
    return index < 0 ? list.push(item) - 1 : index;
  };
  const input = (...terms: Term[]): number => place(inputs, terms);
  const output = (...products: [left: number, right: number, factor: number][]): number =>
    place(
      multiplier,
      products.map(([a, b, factor]) => ({ left: Math.min(a, b), right: Math.max(a, b), factor })),
    );
  for (let field = 0; field < dimensions + Number(heated); field++) input(term(field));
  const vorticity = dimensions + Number(heated);

  const convective = (field: number, share = 1): Term[] => [
    term(output(...axes.map((j): [number, number, number] => [j, input(term(field, [j])), -share]))),
  ];
  const divergence = (field: number, share = 1): Term[] =>
    axes.map((j) => term(output([j, input(term(field)), -share]), [j]));
  const skew = (field: number): Term[] => [...convective(field, 0.5), ...divergence(field, 0.5)];
  const curl = (i: number): number => input(term((i + 2) % 3, [(i + 1) % 3]), term((i + 1) % 3, [(i + 2) % 3], -1));
  const forms: Record<FormName, () => Term[][]> = {
    convective: () => axes.map((i) => convective(i)),
    divergence: () => axes.map((i) => divergence(i)),
    "skew-symmetric": () => axes.map(skew),
    rotational: () =>
      axes.map((i) => [term(output([(i + 1) % 3, curl((i + 2) % 3), 1], [(i + 2) % 3, curl((i + 1) % 3), -1]))]),
    // Rogallo (1977): v² goes into the pressure, which leaves five products.
    rogallo: () =>
      axes.map((i) =>
        axes
          .filter((j) => i !== 1 || j !== 1)
          .map((j) => term(i === j ? output([i, i, -1], [1, 1, 1]) : output([i, j, -1]), [j])),
      ),
    advective: () => [convective(vorticity)],
    flux: () => [divergence(vorticity)],
    // u·∇ω = ∂x∂y(v² − u²) + (∂x² − ∂y²)(uv)
    velocity: () => [
      [
        term(output([0, 0, 1], [1, 1, -1]), [0, 1]),
        term(output([0, 1, -1]), [0, 0]),
        term(output([0, 1, -1]), [1, 1], -1),
      ],
    ],
  };
  const results = forms[name]();
  if (heated)
    results.push(
      name === "skew-symmetric"
        ? skew(dimensions)
        : name === "convective" || name === "advective"
          ? convective(dimensions)
          : divergence(dimensions),
    );
  return { inputs, multiplier, results };
}
