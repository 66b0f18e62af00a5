import type { Benchmark } from "./benchmark.js";
import { CAVITY_BENCHMARKS } from "./cavity.js";
import { RECTANGLE_BENCHMARKS } from "./rectangle.js";

export const BENCHMARKS: readonly Benchmark[] = [...CAVITY_BENCHMARKS, ...RECTANGLE_BENCHMARKS];
