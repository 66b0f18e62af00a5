export { WhorlError, type WhorlErrorCode } from "../runtime/error.js";
export { createMatrixProduct, type MatrixProduct, type MatrixProductOptions } from "./matrix-product.js";
export {
  createBandedSolver,
  createDenseSolver,
  createTridiagonalSolver,
  type Solver,
  type SolverOptions,
} from "./solvers.js";
