// Shell spectra of a periodic flow, as CSV and a log–log plot.
import { drawPlot } from "../../io/index.js";
import { formatNumber } from "../summary.js";
import { badOutput, type Context, type Series } from "./series.js";
import { addRows, readColumns, thinned } from "./table-file.js";

const FILE = "spectra.csv";
const PLOT = "plots/spectra-energy.png";
const MOST_PLOTTED_SPECTRA = 6;
/** Shells this far below the peak hold rounding errors, which would flatten the plot. */
const FLOOR = 1e-24;

export function spectraSeries({ flow, folder, name }: Context): Series {
  const { geometry = "rectangle" } = flow.case;
  if (geometry !== "periodic")
    throw badOutput("output.spectra", `expected the geometry "periodic"; got "${geometry}".`);
  return {
    growing: [FILE],
    files: [PLOT],
    record(frame) {
      const { shellWidth: _, ...columns } = flow.spectra();
      const values = Object.values(columns);
      const rows = Array.from(columns.wavenumber, (_, shell) => [flow.time, ...values.map((column) => column[shell])]);
      addRows(folder, FILE, frame, ["time", ...Object.keys(columns)], rows);
    },
    present(frames) {
      const isShown = thinned(frames, MOST_PLOTTED_SPECTRA);
      // Strain changes the number of shells, so a frame is known by its first, at k = 0.
      let frame = -1;
      const columns = readColumns(folder, FILE, (_, line) => {
        if (Number(line.split(",", 2)[1]) === 0) frame++;
        return isShown(frame);
      });
      const [times, wavenumbers, energies] = ["time", "wavenumber", "energy"].map((key) => columns.get(key) ?? []);
      const series = [...new Set(times)].map((time) => {
        const [x, y] = [wavenumbers, energies].map((column) => column.filter((_, row) => times[row] === time).slice(1));
        const least = FLOOR * Math.max(...y);
        return { label: `t = ${formatNumber(time, 5)}`, x, y: y.map((value) => (value > least ? value : Number.NaN)) };
      });
      folder.write(PLOT, drawPlot({ series, xLabel: "k", yLabel: "E(k)", title: name, logX: true, logY: true }));
    },
  };
}
