import type { Field } from "../case/types.js";
import { drawField, type FieldPicture } from "./field-picture.js";

/** A PNG of vorticity in colour under streamlines. */
export function flowPicture({ vorticity, ...picture }: FieldPicture & { vorticity: Field }): Uint8Array {
  return drawField(vorticity, picture);
}
