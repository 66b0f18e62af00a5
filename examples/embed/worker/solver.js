import { createFlow } from "./node_modules/whorl/dist/index.js";

// A case is plain data, so it crosses to the worker as it is.
self.onmessage = async ({ data }) => {
  let flow;
  try {
    flow = await createFlow(data);
    await flow.run({ until: 2 });
    self.postMessage({ u: flow.sample("u", { x: 0.5, y: 0.5 }) });
  } catch (error) {
    self.postMessage({ error: error.message });
  } finally {
    flow?.dispose();
  }
};
