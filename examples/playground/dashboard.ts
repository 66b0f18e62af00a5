// The picture and the plots of one run.
import type { Case } from "whorl";
import { element } from "./elements.js";
import type { Snapshot } from "./messages.js";
import { cavityCentreline } from "./view/centreline.js";
import { FieldView } from "./view/field-view.js";
import { LinePlot } from "./view/line-plot.js";
import { coefficientSpectrum } from "./view/spectrum.js";

const MOST_READINGS = 400;

export class Dashboard {
  private readonly view = new FieldView(element("view"));
  private readonly energy = new LinePlot(element("energy"), { title: "Kinetic energy", xLabel: "t" });
  private readonly divergence = new LinePlot(element("divergence"), {
    title: "Largest divergence",
    xLabel: "t",
    logY: true,
  });
  private readonly spectrum = new LinePlot(element("spectrum"), {
    title: "Coefficient spectrum",
    xLabel: "mode",
    logY: true,
  });
  private readonly centreline = new LinePlot(element("centreline"), { title: "u on the centreline", xLabel: "y" });
  private readings: Pick<Snapshot, "time" | "diagnostics">[] = [];

  clear(): void {
    this.readings = [];
    this.view.clear();
  }

  show({ time, diagnostics, field, velocity, streamFunction }: Snapshot, flowCase: Case): void {
    if (this.readings.length >= MOST_READINGS) {
      const gap = (2 * (time - this.readings[0].time)) / MOST_READINGS;
      const bin = (i: number): number => Math.floor(this.readings[i].time / gap);
      this.readings = this.readings.filter((_, i) => i === 0 || bin(i) !== bin(i - 1));
    }
    if (this.readings.at(-1)?.time !== time) this.readings.push({ time, diagnostics });
    const x = this.readings.map((reading) => reading.time);
    const history = (name: keyof typeof diagnostics): number[] => this.readings.map((each) => each.diagnostics[name]);
    this.view.show(field, streamFunction);
    this.energy.show([{ label: "energy", x, y: history("kineticEnergy") }]);
    this.divergence.show([{ label: "divergence", x, y: history("maxDivergence") }]);
    this.spectrum.show(coefficientSpectrum(field));
    const centreline = cavityCentreline(velocity, flowCase);
    element("centreline").hidden = !centreline;
    if (centreline) this.centreline.show(centreline);
  }
}
