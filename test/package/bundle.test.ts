import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, it } from "vitest";

async function bundle(contents: string): Promise<string> {
  const resolveDir = fileURLToPath(new URL("../..", import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}

it("bundles the FFT alone, with its binary and no solver, in under 60 kB gzipped", async () => {
  const fft = await bundle('export { createFft } from "whorl/transforms";');
  const everything = await bundle('export * from "whorl"; export { createConvolution } from "whorl/transforms";');
  expect(gzipSync(fft).length).toBeLessThan(60_000);
  for (const name of ["viscosity", "streamFunction", "influence-matrix", "convolveAll"])
    expect([everything.includes(name), fft.includes(name)], name).toEqual([true, false]);
  const { createFft } = await import(
    /* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(fft).toString("base64")}`
  );
  const { forward } = await createFft({ shape: [2] });
  expect(forward(Float64Array.of(1, 2, 3, 5))).toEqual(Float64Array.of(4, 7, -2, -3));
});
