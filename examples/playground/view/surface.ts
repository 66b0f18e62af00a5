export type Theme = Record<"text" | "muted" | "line" | "accent" | "surface", string>;
export type Painter = (context: CanvasRenderingContext2D, theme: Theme) => void;

export function formatNumber(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return (plain ? String(rounded) : rounded.toExponential()).replaceAll("-", "−");
}

/** A canvas that fills its container's width at the screen's density, and follows the colour scheme. */
export class Surface {
  readonly canvas: HTMLCanvasElement = document.createElement("canvas");

  constructor(container: HTMLElement, redraw: () => void) {
    this.canvas.setAttribute("role", "img");
    Object.assign(this.canvas.style, { display: "block", width: "100%" });
    container.append(this.canvas);
    let drawnWidth = 0;
    new ResizeObserver(() => {
      if (this.width === drawnWidth) return;
      drawnWidth = this.width;
      requestAnimationFrame(redraw);
    }).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
    new MutationObserver(redraw).observe(document.documentElement, { attributes: true });
  }

  get width(): number {
    return this.canvas.clientWidth;
  }

  /** Clears the canvas and paints it in CSS pixels. */
  draw(height: number, description: string, painter?: Painter): void {
    const { canvas, width } = this;
    canvas.setAttribute("aria-label", description);
    const context = canvas.getContext("2d");
    if (context === null || width === 0) return;
    canvas.style.height = `${height}px`;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    context.scale(devicePixelRatio, devicePixelRatio);
    const style = getComputedStyle(canvas);
    const [text, muted, line, accent, surface] = ["text", "muted", "line", "accent", "surface"].map(
      (name) => style.getPropertyValue(`--${name}`).trim() || style.color,
    );
    context.font = `12px ${style.fontFamily}`;
    context.textBaseline = "middle";
    painter?.(context, { text, muted, line, accent, surface });
  }
}

export function label(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign,
): void {
  context.textAlign = align;
  context.fillText(text, x, y);
}
