import { extent, nice, ticks } from "d3-array";
import { schemeTableau10 } from "d3-scale-chromatic";
import { formatNumber, label, Surface, type Theme } from "./surface.js";

export interface Series {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  markers?: boolean;
}

export interface LinePlotOptions {
  title: string;
  xLabel: string;
  logY?: boolean;
}

const HEIGHT = 240;
const LEFT = 62;
const BOTTOM = HEIGHT - 38;

function rangeOf(values: number[]): [number, number] {
  const [low = 0, high = 1] = extent(values.filter(Number.isFinite));
  if (high - low > 1e-5 * Math.abs(high)) return [low, high];
  const room = 0.01 * Math.abs(high) || 1;
  return [low - room, high + room];
}

function dot(context: CanvasRenderingContext2D, x: number, y: number): void {
  context.moveTo(x + 3, y);
  context.arc(x, y, 3, 0, 2 * Math.PI);
}

/** Curves or markers on shared axes. A point that the axes cannot hold leaves a gap. */
export class LinePlot {
  private readonly surface: Surface;
  private readonly options: LinePlotOptions;
  private series: readonly Series[] = [];

  constructor(container: HTMLElement, options: LinePlotOptions) {
    this.options = options;
    this.surface = new Surface(container, () => this.show(this.series));
  }

  show(series: readonly Series[]): void {
    this.series = series;
    const { title, xLabel } = this.options;
    const description = `${title} against ${xLabel}: ${series.map((one) => one.label).join(", ") || "no data"}`;
    this.surface.draw(HEIGHT, description, (context, theme) => this.paint(context, theme));
  }

  private paint(context: CanvasRenderingContext2D, theme: Theme): void {
    const { title, xLabel, logY } = this.options;
    const colours = this.series.map((_, i) => (i === 0 ? theme.accent : schemeTableau10[i % 10]));
    const right = this.surface.width - 18;
    context.fillStyle = theme.text;
    label(context, title, 0, 9, "left");
    const top = this.paintLegend(context, colours) + 18;
    const heights = this.series.map(({ y }) => Array.from(y, (value) => (logY ? Math.log10(value) : value)));
    const [x0, x1] = rangeOf(this.series.flatMap(({ x }) => Array.from(x)));
    const [low, high] = rangeOf(heights.flat());
    const [y0, y1] = logY ? [Math.floor(low), Math.ceil(high)] : nice(low, high, 4);
    const across = (x: number): number => LEFT + ((x - x0) / (x1 - x0)) * (right - LEFT);
    const up = (y: number): number => BOTTOM - ((y - y0) / (y1 - y0)) * (BOTTOM - top);
    context.fillStyle = theme.muted;
    context.strokeStyle = theme.line;
    context.beginPath();
    for (const x of ticks(x0, x1, Math.max(2, (right - LEFT) / 80))) {
      context.moveTo(across(x), top);
      context.lineTo(across(x), BOTTOM + 4);
      label(context, formatNumber(x, 7), across(x), BOTTOM + 13, "center");
    }
    for (const y of ticks(y0, y1, logY ? Math.min(4, y1 - y0) : 4)) {
      context.moveTo(LEFT - 4, up(y));
      context.lineTo(right, up(y));
      label(context, formatNumber(logY ? 10 ** y : y, 7), LEFT - 7, up(y), "right");
    }
    context.rect(LEFT, top, right - LEFT, BOTTOM - top);
    context.stroke();
    label(context, xLabel, (LEFT + right) / 2, HEIGHT - 8, "center");
    context.lineWidth = 1.5;
    context.lineJoin = "round";
    this.series.forEach(({ x, markers }, index) => {
      context.strokeStyle = colours[index];
      context.beginPath();
      const drawable = heights[index].map((y, i) => Number.isFinite(x[i] + y));
      heights[index].forEach((y, i) => {
        if (!drawable[i]) return;
        if (markers || !(drawable[i - 1] || drawable[i + 1])) dot(context, across(x[i]), up(y));
        else if (drawable[i - 1]) context.lineTo(across(x[i]), up(y));
        else context.moveTo(across(x[i]), up(y));
      });
      context.stroke();
    });
  }

  /** Returns the height of the last row. */
  private paintLegend(context: CanvasRenderingContext2D, colours: string[]): number {
    let [x, y] = [0, 27];
    this.series.forEach((series, i) => {
      const width = context.measureText(series.label).width + 32;
      if (x > 0 && x + width > this.surface.width) [x, y] = [0, y + 16];
      context.strokeStyle = colours[i];
      context.beginPath();
      if (series.markers) dot(context, x + 7, y);
      else context.rect(x, y, 14, 1);
      context.stroke();
      label(context, series.label, x + 19, y, "left");
      x += width;
    });
    return y;
  }
}
