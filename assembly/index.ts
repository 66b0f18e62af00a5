export * from "./dense";
export * from "./elementwise";
export * from "./parity";
export * from "./vector";
