/** The byte address of a pointer, or the byte length of a stride. Callers count in doubles. */
export function bytes(doubles: i32): usize {
  return usize(doubles) << 3;
}
