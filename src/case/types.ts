/** A number, or an expression in the case's parameters: `"2*pi"`, `"1/Re"`. */
export type Constant = number | string;

/** A value that may vary in space and time: a number, an expression, or a pure function. */
export type Varying<Axis extends string> = Constant | ((point: Record<Axis | "t", number>) => number);

/** A copy of one field on its grid. */
export interface Field<Axis extends string = string> {
  name: string;
  /** Axis names, slowest first: `["y", "x"]`. */
  dims: Axis[];
  /** Points along each of `dims`. */
  shape: number[];
  /** Ascending node coordinates. */
  coords: Record<Axis, Float64Array>;
  /** Marks the axes to interpolate by local polynomials: equally spaced nodes are otherwise taken as periodic. */
  bases?: Partial<Record<Axis, "local">>;
  /** Row-major, x fastest. */
  data: Float64Array;
}

export type Scheme = "sbdf1" | "sbdf2" | "sbdf3" | "sbdf4" | "cnab2" | "rk3";
export type RectangleMethod =
  "stream-function" | "velocity-vorticity" | "influence-matrix" | "penalty" | "projection" | "staggered";
export type RectangleWall = "left" | "right" | "bottom" | "top";

export interface PlaneVector {
  u?: Varying<"x" | "y">;
  v?: Varying<"x" | "y">;
}

/** What any wall may have beside a velocity. */
export interface WallConditions<Axis extends string> {
  /** No flow through the wall, and no shear on it. */
  slip?: boolean;
  temperature?: Varying<Axis>;
  /** Along the outward normal. 0 where neither this nor `temperature` is given. */
  temperatureGradient?: Varying<Axis>;
}

/** A scalar that the flow carries, and that pushes it with the force buoyancy × temperature. */
export interface Temperature<Axis extends string> {
  diffusivity: Constant;
  buoyancy?: Partial<Record<Axis, Constant>>;
}

/** Two-dimensional flow between four walls. */
export interface RectangleCase {
  geometry: "rectangle";
  /** Default `"stream-function"`. */
  method?: RectangleMethod;
  /** For `velocity-vorticity`: what its influence matrix enforces on the walls. Default `"vorticity-definition"`. */
  wallCondition?: "vorticity-definition" | "continuity";
  /** For `penalty`: the rate τ that draws wall vorticity to the curl of velocity. Default 10¹² ν/L², with L the shorter side. */
  penalty?: Constant;
  /** For `projection`: whether a step starts from the last pressure. Default `"rotational"`. */
  pressureCorrection?: "none" | "rotational";
  parameters?: Record<string, Constant>;
  domain: { x: readonly Constant[]; y: readonly Constant[] };
  /** Grid points per axis, walls included. */
  points: { x: Constant; y: Constant };
  /** Kinematic viscosity. */
  viscosity: Constant;
  /** Wall velocities; 0 where not given. */
  walls?: Partial<Record<RectangleWall, PlaneVector & WallConditions<"x" | "y">>>;
  /** Whether to take out, in closed form, the singular flow where wall velocity jumps at a corner. Default true for the three main methods, unless padded. */
  cornerSubtraction?: boolean;
  temperature?: Temperature<"x" | "y">;
  /** Velocity or vorticity at t = 0; rest where not given. Fields of another run are regridded. */
  initial?: Partial<Record<"u" | "v" | "vorticity" | "temperature", Varying<"x" | "y"> | Field>>;
  /** Body force per unit mass. */
  force?: PlaneVector;
  time?: { step?: Constant | "auto"; scheme?: Scheme };
  dealias?: "truncate" | "pad" | "none";
}

export type DuctAxis = "x" | "y" | "z";
type DuctVector = Partial<Record<"u" | "v" | "w", Varying<DuctAxis>>>;

/** Three-dimensional flow between four walls, periodic along z. */
export interface DuctCase {
  geometry: "duct";
  /** Default `"influence-matrix"`. */
  method?: "influence-matrix" | "projection";
  /** For `projection`. Default `"rotational"`. */
  pressureCorrection?: "none" | "rotational";
  parameters?: Record<string, Constant>;
  domain: Record<DuctAxis, readonly Constant[]>;
  /** Grid points per axis, walls included. */
  points: Record<DuctAxis, Constant>;
  /** Kinematic viscosity. */
  viscosity: Constant;
  /** Wall velocities; 0 where not given. */
  walls?: Partial<Record<RectangleWall, DuctVector & Omit<WallConditions<DuctAxis>, "slip">>>;
  /** Along z. A negative gradient drives forwards. The gradient may depend on t. */
  drive?: { pressureGradient: Varying<never> } | { bulkVelocity: Constant };
  temperature?: Temperature<DuctAxis>;
  /** Values at t = 0; rest where not given. Fields of another run are regridded. */
  initial?: Partial<Record<"u" | "v" | "w" | "temperature", Varying<DuctAxis> | Field>>;
  /** Body force per unit mass. */
  force?: DuctVector;
  time?: { step?: Constant | "auto"; scheme?: Scheme };
  dealias?: "truncate" | "pad" | "none";
}
