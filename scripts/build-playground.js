// Bundles examples/playground into static files in dist/playground, against the package's public entries.
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const SOURCE = "examples/playground";
const cases = readdirSync("examples/cases").filter((file) => file.endsWith(".toml"));
const texts = Object.fromEntries(
  cases.map((file) => [file.slice(0, -5), readFileSync(`examples/cases/${file}`, "utf8")]),
);

const examples = {
  name: "examples",
  setup(plugin) {
    plugin.onResolve({ filter: /^whorl:examples$/ }, ({ path }) => ({ path, namespace: "examples" }));
    plugin.onLoad({ filter: /./, namespace: "examples" }, () => ({ contents: JSON.stringify(texts), loader: "json" }));
  },
};

await build({
  entryPoints: [`${SOURCE}/main.ts`, `${SOURCE}/worker.ts`],
  outdir: "dist/playground",
  bundle: true,
  minify: true,
  // The package marks its shared chunks as free of side effects, rightly.
  logOverride: { "ignored-bare-import": "silent" },
  format: "esm",
  target: "es2022",
  plugins: [examples],
}).catch(() => process.exit(1));
for (const file of ["index.html", "style.css"]) copyFileSync(`${SOURCE}/${file}`, `dist/playground/${file}`);
