export * from "./banded";
export * from "./dense";
export * from "./elementwise";
export * from "./elimination";
export * from "./fourier";
export * from "./parity";
export * from "./spectrum";
export * from "./vector";
