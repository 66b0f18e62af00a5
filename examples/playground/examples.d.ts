declare module "whorl:examples" {
  /** The text of each file in examples/cases, by name. */
  const examples: Record<string, string>;
  export default examples;
}
