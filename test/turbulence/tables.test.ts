import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSpectrum } from "../../src/turbulence/read-spectrum.js";
import { readStresses } from "../../src/turbulence/read-stresses.js";

const reference = new URL("../../../shared/reference/", import.meta.url);

test("published tables are read unchanged", ({ skip }) => {
  if (!existsSync(reference)) skip("the published tables are absent");
  const { wavenumber, energy } = readSpectrum(readFileSync(new URL("cbc_spectrum.txt", reference)), {
    column: 3,
    wavenumberScale: 100,
  });
  expect([wavenumber.length, wavenumber[6], energy[6]]).toEqual([39, 50, 168]);
  const { position, uu, uv } = readStresses(readFileSync(new URL("chan180.reystress", reference)), { mirror: true });
  expect([position.length, position[128], uu[64], uv?.[63], uv?.[65]]).toEqual([129, 2, 0.66256, -0.022612, 0.022612]);
});

test("a spectrum survives every way of writing it", () => {
  const energies = fc.array(fc.integer({ min: 0, max: 1e6 }), { minLength: 1, maxLength: 9 });
  const marks = fc.constantFrom(",.", ";.", ";,", "\t.", "\t,", " .", " ,");
  const top = fc.constantFrom("", "k@E\n", "Run 3 of 1971\n\nk@E\n", "# énergie\n# k@E\n");
  const encoding = fc.constantFrom<BufferEncoding>("utf8", "utf16le", "latin1");
  const property = fc.property(
    energies,
    marks,
    top,
    encoding,
    fc.constantFrom("\n", "\r\n", "\n\n"),
    fc.constantFrom("", '"'),
    fc.constantFrom("", "e", "D"),
    (values, [separator, mark], head, code, end, quote, letter) => {
      const energy = [1, ...values.map((value) => value / 100)];
      const wavenumber = energy.map((_, i) => i + 0.5);
      const cell = (x: number): string =>
        quote + (letter ? x.toExponential().replace("e", letter) : `${x}`).replace(".", mark) + quote;
      const text =
        head.replace("@", separator) + energy.map((e, i) => cell(wavenumber[i]) + separator + cell(e)).join(end);
      expect(readSpectrum(Buffer.from(text, code))).toEqual({ wavenumber, energy });
    },
  );
  fc.assert(property, { seed: 8, numRuns: 400 });
});

test("names choose columns, and padding is dropped", () => {
  expect(readSpectrum("E,k\n5,1\n0,2\n0,0\n0,0")).toEqual({ wavenumber: [1, 2], energy: [5, 0] });
  expect(readSpectrum("k 42 98\n1 2 3\n2 4 5", { column: "98" }).energy).toEqual([3, 5]);
});

test.each([
  ["k,E\n1,2\n\n2,-1", /row 4.*energy of 0 or more/],
  ["1 2\n3 1\n2 1", /row 3.*ascending/],
  ["1;1,234\n2;5", /row 1.*thousands/],
  ["1,x\n2,3\n3,4", /row 1.*"x"/],
  ["k,E\n0,5,1,5\n1,5,2,5", /row 2.*semicolons/],
  ["1 2 3\n2 3\n3 4 5", /row 2.*3 cells/],
])("refuses the spectrum %j", (text, message) => expect(() => readSpectrum(text)).toThrow(message));

test.each(["1 -1 1 0 0 0", "1 1 1 1.1 0 0", "1 1 1 .9 .9 -.9"])("refuses the stresses %s", (row) => {
  expect(() => readStresses(`y uu vv ww uv uw vw\n0 1 1 1 0 0 0\n1 ${row}`)).toThrow(/row 3.*not realisable/);
});

test("an unknown column is refused with the choices", () => {
  expect(() => readSpectrum("k,E\n1,2\n2,3", { column: "F" })).toThrow(/column.*1 to 2.*"k", "E"/);
});

test("a first row is never mistaken for a header or a comment", () => {
  for (const cell of ["#DIV/0!", "#N/A", "about 0.5"])
    expect(() => readSpectrum(`k,E\n${cell},1\n1,2\n2,3`)).toThrow(/row 2/);
  expect(readSpectrum("k;E\n０,５;1.250,75\n1;2")).toEqual({ wavenumber: [0.5, 1], energy: [1250.75, 2] });
});

test.each(["n,k(1/m),E(m3/s2)", ",kx,Ek", "n,k_1/m,E_k"])("row numbers are passed over under %s", (header) => {
  expect(readSpectrum(`${header}\n1,10,5\n2,20,3`)).toEqual({ wavenumber: [10, 20], energy: [5, 3] });
});

test("a column that may number the rows needs a choice", () => {
  for (const text of ["n,a,b\n0,10,5\n1,20,3", "k E\n0 10 5\n1 20 3"]) {
    expect(() => readSpectrum(text)).toThrow(/wavenumberColumn/);
    expect(readSpectrum(text, { wavenumberColumn: 2 })).toEqual({ wavenumber: [10, 20], energy: [5, 3] });
  }
  expect(() => readStresses("n d uu vv ww\n1 0 1 1 1\n2 .5 1 1 1")).toThrow(/columns.position/);
});

test.each(["-uv", "-<u'v'>", "−uv+", "-(uv)", "-uv(m2/s2)", "-R_{12}"])("%s has its sign turned", (name) => {
  const text = `y uu(m2/s2) vv(m2/s2) ww(m2/s2) ${name}\n0 0 0 0 0\n1 1 1 1 .5`;
  for (const columns of [{}, { uv: 5 }]) expect(readStresses(text, { columns }).uv).toEqual([0, -0.5]);
});

test.each([
  "1 2\n2 3\n3 1\nSource: Comte-Bellot 1971",
  "1,2\n2,3\n3,1\nComte-Bellot and Corrsin, 1971",
  "1971 data, table 3\n1 2\n2 3\n3 1",
  "1971 data\n1 2\n2 3\n3 1",
  "3\n1 2\n2 3\n3 1",
  ",42,98\n1,2,3\n2,3,4\n3,1,1",
])("finds the data in %j", (text) => expect(readSpectrum(text)).toEqual({ wavenumber: [1, 2, 3], energy: [2, 3, 1] }));

test.each(["1\n2 3\n3 1", "k,a,b\n,4,9\n2,3,4\n5,1,1", "2000,lost\n3000,1\n4000,2", "1,2\n2,3\nnot measured,5"])(
  "a damaged end row of %j is refused",
  (text) => expect(() => readSpectrum(text)).toThrow(/row \d/),
);

test("positions are scaled, then offset", () => {
  const text = "0 0 0 0\n2 1 1 1";
  expect(readStresses(text, { mirror: true, positionScale: 0.5, positionOffset: -1 }).position).toEqual([-1, 0, 1]);
  expect(() => readStresses(text, { positionOffset: Number.NaN })).toThrow(/positionOffset/);
});
