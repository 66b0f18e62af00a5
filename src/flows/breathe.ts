/** Lets the event loop handle timers, input and messages once. */
export function breathe(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (resume: () => void) => unknown };
  return new Promise((resolve) => {
    if (setImmediate) setImmediate(resolve);
    else if (typeof MessageChannel === "undefined") setTimeout(resolve);
    else {
      // Browsers delay a timer by 4 ms, and by a second in a hidden tab, but not a message.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(0);
    }
  });
}
