/**
 * Elementary functions that give the same bits in every engine, which `Math.sin` and its kin do not. They use only
 * operations that IEEE 754 defines exactly.
 *
 * AssemblyScript compiles the `elementary-*.ts` files too. They keep to what both languages read alike: every local
 * that starts from a whole literal is annotated, lest it become an i32, and they import nothing, since the two
 * compilers disagree about file extensions.
 */
export { acos, asin, atan, atan2 } from "./elementary-arc.js";
export { cos, cosPi, sin, sinPi, tan } from "./elementary-circular.js";
export { cosh, erf, exp, log, pow, sinh, tanh } from "./elementary-exponential.js";
