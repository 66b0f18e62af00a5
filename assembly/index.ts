export * from "./dense";
export * from "./elementwise";
export * from "./elimination";
export * from "./parity";
export * from "./vector";
