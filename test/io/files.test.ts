import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeApng } from "fast-png";
import { expect, it, onTestFinished } from "vitest";
import { Canvas } from "../../src/io/canvas.js";
import * as io from "../../src/io/index.js";
import { resample, sliceField } from "../../src/io/resample.js";
import { logTicks } from "../../src/io/ticks.js";
import { WhorlError } from "../../src/runtime/error.js";
import { sampledField, turn, walls } from "./sampled-field.js";

const TEXT = '<a b="c">&amp; ω\n\'';
const box = { y: walls(5, -1, 1), z: walls(4, 0, 2), x: turn(6) };
const u = (time: number): io.Field => sampledField("u", box, ({ x, y, z }) => Math.sin(x) + 2 * y + 3 * z + time);
const file = io.writeNetcdf(
  [0, 0.5].map((time) => ({ time, fields: [u(time)] })),
  { case: TEXT, Re: 0.1 },
);

it("reads back the bits of a NetCDF file, whole or appended", () => {
  const read = io.readNetcdf(file);
  expect([read.attributes, [...read.times]]).toEqual([{ case: TEXT, Re: 0.1 }, [0, 0.5]]);
  expect([read.fields(0).u, read.fields().u]).toEqual([u(0), u(0.5)]);
  const start = io.netcdfHeader([u(0)], read.attributes, 1e6).length;
  expect([...file.subarray(start)]).toEqual([0, 0.5].flatMap((time) => [...io.netcdfFrame(time, [u(time)])]));
  expect(() =>
    io.writeNetcdf([
      { time: 0, fields: [u(0)] },
      { time: 1, fields: [{ ...u(0), name: "v" }] },
    ]),
  ).toThrow("frames[1]");
});

it("refuses every truncation, and meets a damaged header with its own errors alone", () => {
  for (let end = 0; end < file.length; end++) expect(() => io.readNetcdf(file.subarray(0, end))).toThrow("truncated");
  for (let bit = 0; bit < 8 * 450; bit++) {
    const bytes = file.slice();
    bytes[bit >> 3] ^= 1 << (bit & 7);
    try {
      io.readNetcdf(bytes).fields();
    } catch (error) {
      expect(error).toBeInstanceOf(WhorlError);
    }
  }
});

it("writes files in which ncdump, xarray and VTK find the right values, and reads theirs", ({ skip }) => {
  const probe = "import importlib.util as i; assert all(map(i.find_spec, ['xarray', 'netCDF4', 'vtkmodules']))";
  const absent = spawnSync("ncdump").error !== undefined || spawnSync("/usr/bin/python3", ["-c", probe]).status !== 0;
  skip(absent && process.env.CI !== "true", "needs netcdf-bin, python3-xarray, python3-netcdf4 and python3-vtk9");
  const cwd = mkdtempSync(join(tmpdir(), "whorl-io-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const ring = { r: walls(5, 1, 2), theta: turn(8) };
  const spiral = [sampledField("ur", ring, ({ r }) => 2 * r), sampledField("utheta", ring, ({ r }) => r)];
  const others = [
    ["v", "y"],
    ["w", "z"],
    [TEXT, "x"],
  ].map(([name, axis]) => sampledField(name, box, (at) => at[axis]));
  const files = {
    "text.txt": TEXT,
    "box.nc": file,
    "box.vtr": io.writeVtk([u(0.5), ...others], { time: 0.5 }),
    [`ring.${io.vtkExtension(spiral)}`]: io.writeVtk(spiral),
    "series.pvd": io.writePvd([{ time: 0.5, file: TEXT }]),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const dump = execFileSync("ncdump", ["-p", "9,17", "box.nc"], { cwd, encoding: "utf8" });
  expect(dump).toContain("time = UNLIMITED ; // (2 currently)");
  expect(/\n u =([^;]*);/.exec(dump)?.[1].split(",").map(Number)).toEqual([...u(0).data, ...u(0.5).data]);
  execFileSync("/usr/bin/python3", [fileURLToPath(new URL("read-output.py", import.meta.url))], { cwd });
  execFileSync("nccopy", ["-k", "cdf5", "hdf.nc", "five.nc"], { cwd });
  const read = (name: string): io.Field => io.readNetcdf(readFileSync(join(cwd, name))).fields().u;
  expect(read("foreign.nc")).toEqual({ ...u(0.5), data: u(0.5).data.map(Math.fround) });
  expect(read("five.nc")).toEqual(u(0.5));
  expect(() => read("hdf.nc")).toThrow("nccopy");
}, 60_000);

it("keeps every digit in CSV, and keeps text from becoming a formula", () => {
  expect(io.csvRow([0.1 + 0.2, -1e-300, "=1+1", 'a,"b"'])).toBe(`0.30000000000000004,-1e-300,'=1+1,"a,""b"""\n`);
  expect(new TextDecoder().decode(io.writeCsv({ t: [1, 2], s: ["a", "@b"] }))).toBe("t,s\n1,a\n2,'@b\n");
  expect(() => io.writeCsv({ t: [1], s: [] })).toThrow("columns.s");
});

it.each([8, 9])("slices and resamples exactly on %d periodic points, whatever the order of axes", (count) => {
  const f = ({ x, y, z }: Record<string, number>): number => Math.sin(3 * x + 1) * y ** 3 * Math.cos(z);
  const field = sampledField("f", { x: turn(count), z: turn(count), y: walls(6, -1, 1) }, f);
  resample(sliceField(field, { z: 0.3 }), 11, 5).values.forEach((value, at) => {
    expect(value).toBeCloseTo(f({ x: (Math.PI * (at % 11)) / 5, y: 1 - Math.floor(at / 11) / 2, z: 0.3 }), 13);
  });
  expect(() => io.drawField(field)).toThrow("slice: expected");
  expect(() => io.drawField(field, { slice: { y: 2 } })).toThrow("slice.y");
});

it("animates frames in order, and refuses one of another size", () => {
  const frames = [10, 200].map((grey) => {
    const canvas = new Canvas(3, 2);
    canvas.pixels.fill(grey);
    return canvas.toPng();
  });
  const decoded = decodeApng(io.animatePng(frames, { framesPerSecond: 25 })).frames;
  expect(decoded.map((frame) => [frame.data[0], frame.delayDenominator / frame.delayNumber])).toEqual([
    [10, 25],
    [200, 25],
  ]);
  expect(() => io.animatePng([frames[0], new Canvas(2, 2).toPng()])).toThrow("3 × 2");
});

it("labels a logarithmic axis by decades, and leaves out what it cannot show", () => {
  expect(logTicks([-2.2, 1.1], 8).map(({ label }) => label)).toEqual(["0.01", "0.1", "1", "10"]);
  const plot = (x: number[], y: number[]): Buffer =>
    Buffer.from(io.drawPlot({ series: [{ label: "E", x, y }], xLabel: "k", yLabel: "E", logY: true }));
  expect(plot([0, 1, 2], [0, 1, 9]).equals(plot([1, 2], [1, 9]))).toBe(true);
});
