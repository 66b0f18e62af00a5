import { describe, expect, it } from "vitest";
import { initialValues } from "../../src/flows/initial-values.js";
import { createFlow } from "../../src/index.js";
import { Heap } from "../../src/runtime/heap.js";
import { periodicNodes } from "../../src/spectral/regrid.js";

const BOX = { geometry: "rectangle", domain: { x: [1, 3], y: [0, 1] }, viscosity: 0.1 } as const;
const INITIAL = { u: "sin(pi*x) * cos(pi*y)", v: "-cos(pi*x) * sin(pi*y)" };
const point = { x: 1.7, y: 0.2 };
const exact = Math.sin(1.7 * Math.PI) * Math.cos(0.2 * Math.PI);

describe("a field from another run", async () => {
  const source = await createFlow({ ...BOX, points: { x: 29, y: 22 }, initial: INITIAL });
  const [u, v, vorticity] = ["u", "v", "vorticity"].map((name) => source.field(name));

  it.each([{ u, v }, { vorticity }])("starts a case with another grid, viscosity and method", async (initial) => {
    const flow = await createFlow({
      ...BOX,
      method: "influence-matrix",
      viscosity: 1,
      points: { x: 26, y: 31 },
      initial,
    });
    expect(flow.sample("u", point)).toBeCloseTo(exact, 11);
    expect(flow.case.initial).toEqual({});
  });

  it("may come on a uniform grid of cell centres, with its axes swapped", async () => {
    const centres = (count, start, length) =>
      Float64Array.from({ length: count }, (_, i) => start + (length * (i + 0.5)) / count);
    const coords = { x: centres(80, 1, 2), y: centres(40, 0, 1) };
    const data = Float64Array.from(
      [...coords.x].flatMap((x) =>
        [...coords.y].map((y) => 2 * Math.PI * Math.sin(Math.PI * x) * Math.sin(Math.PI * y)),
      ),
    );
    const initial = { vorticity: { name: "vorticity", dims: ["x", "y"], shape: [80, 40], coords, data } };
    expect((await createFlow({ ...BOX, points: { x: 25, y: 21 }, initial })).sample("u", point)).toBeCloseTo(exact, 7);
  });

  it.each([
    [{ domain: { x: [1, 4], y: [0, 1] }, initial: { u } }, "spans x from 1 to 4"],
    [{ initial: { u: { ...u, data: u.data.subarray(1) } } }, "expected 638 values"],
    [{ initial: { u: { ...u, dims: ["z", "x"] } } }, "dims x, y"],
    [{ initial: { u: { ...u, data: u.data.map(() => Number.NaN) } } }, "finite"],
  ])("is refused when it does not fit", async (change, text) => {
    await expect(createFlow({ ...BOX, points: { x: 9, y: 9 }, ...change })).rejects.toThrow(text);
  });

  it("loses, and does not alias, the modes that a periodic grid cannot hold", async () => {
    const interval = [0, 2 * Math.PI] as const;
    const [x, nodes] = [periodicNodes(32, interval), periodicNodes(9, interval)];
    const field = {
      name: "u",
      dims: ["x"],
      shape: [32],
      coords: { x },
      data: x.map((at) => Math.sin(3 * at) + Math.cos(7 * at)),
    };
    const values = initialValues(await Heap.create(), { key: "u", field }, [
      { name: "x", nodes, interval, periodic: true },
    ]);
    for (const [i, at] of nodes.entries()) expect(values[i]).toBeCloseTo(Math.sin(3 * at), 13);
  });
});
