// Specified in src/runtime/js/fourier.ts. No alignment is required.
import { bytes } from "./address";
import { oddRadix, radix2, radix3, radix4, radix5, radix6, radix8, radix12 } from "./butterflies";

/** One row of butterflies. Inlined with constants for `radix` and `twiddled`, it becomes a loop with no branch. */
function row(
  radix: i32,
  twiddled: bool,
  roots: usize,
  y: usize,
  yLeg: usize,
  yStep: usize,
  x: usize,
  xLeg: usize,
  xStep: usize,
  w: usize,
  wStep: usize,
  count: i32,
): void {
  do {
    if (radix === 8) inline.always(radix8(roots, x, xLeg, y, yLeg, w, twiddled));
    else if (radix === 12) inline.always(radix12(roots, x, xLeg, y, yLeg, w, twiddled));
    else if (radix === 6) inline.always(radix6(roots, x, xLeg, y, yLeg, w, twiddled));
    else if (radix === 5) inline.always(radix5(roots, x, xLeg, y, yLeg, w, twiddled));
    else if (radix === 4) inline.always(radix4(roots, x, xLeg, y, yLeg, w, twiddled));
    else if (radix === 3) inline.always(radix3(roots, x, xLeg, y, yLeg, w, twiddled));
    else inline.always(radix2(x, xLeg, y, yLeg, w, twiddled));
    x += xStep;
    y += yStep;
    w += wStep;
  } while (--count > 0);
}

function rows(
  radix: i32,
  twiddled: bool,
  roots: i32,
  out: i32,
  outLeg: i32,
  outInner: i32,
  outOuter: i32,
  x: i32,
  xLeg: i32,
  xInner: i32,
  xOuter: i32,
  w: i32,
  wInner: i32,
  wOuter: i32,
  inner: i32,
  outer: i32,
): void {
  for (; outer > 0; outer--, out += outOuter, x += xOuter, w += wOuter) {
    inline.always(
      row(
        radix,
        twiddled,
        bytes(roots),
        bytes(out),
        bytes(outLeg),
        bytes(outInner),
        bytes(x),
        bytes(xLeg),
        bytes(xInner),
        bytes(w),
        bytes(wInner),
        inner,
      ),
    );
  }
}

function pass(
  radix: i32,
  roots: i32,
  out: i32,
  outLeg: i32,
  outInner: i32,
  outOuter: i32,
  x: i32,
  xLeg: i32,
  xInner: i32,
  xOuter: i32,
  w: i32,
  wInner: i32,
  wOuter: i32,
  inner: i32,
  outer: i32,
): void {
  if (w)
    inline.always(
      rows(
        radix,
        true,
        roots,
        out,
        outLeg,
        outInner,
        outOuter,
        x,
        xLeg,
        xInner,
        xOuter,
        w,
        wInner,
        wOuter,
        inner,
        outer,
      ),
    );
  else
    inline.always(
      rows(radix, false, roots, out, outLeg, outInner, outOuter, x, xLeg, xInner, xOuter, 0, 0, 0, inner, outer),
    );
}

export function fourierPass(
  radix: i32,
  roots: i32,
  out: i32,
  oL: i32,
  oI: i32,
  oO: i32,
  x: i32,
  xL: i32,
  xI: i32,
  xO: i32,
  w: i32,
  wI: i32,
  wO: i32,
  inner: i32,
  outer: i32,
): void {
  if (radix === 8) inline.always(pass(8, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else if (radix === 12) inline.always(pass(12, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else if (radix === 4) inline.always(pass(4, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else if (radix === 6) inline.always(pass(6, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else if (radix === 5) inline.always(pass(5, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else if (radix === 3) inline.always(pass(3, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else if (radix === 2) inline.always(pass(2, roots, out, oL, oI, oO, x, xL, xI, xO, w, wI, wO, inner, outer));
  else {
    for (let j = 0; j < outer; j++) {
      for (let i = 0; i < inner; i++) {
        const from = bytes(x + j * xO + i * xI);
        const twiddles = w ? bytes(w + j * wO + i * wI) : 0;
        oddRadix(radix, bytes(roots), from, bytes(xL), bytes(out + j * oO + i * oI), bytes(oL), twiddles);
      }
    }
  }
}
