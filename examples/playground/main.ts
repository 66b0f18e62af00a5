// The controls. The editor's text is the one record of the case: every control rewrites it and starts again.
import examples from "whorl:examples";
import type { Case, ParsedCase } from "whorl";
import {
  type CaseKeys,
  checkpointCase,
  fromFragment,
  methodsOf,
  readCase,
  toFragment,
  withValue,
} from "./case-text.js";
import { Dashboard } from "./dashboard.js";
import { create, element, offer, save } from "./elements.js";
import type { Backend, Format, Lap, Reply, Request, Snapshot } from "./messages.js";

const editor = element<HTMLTextAreaElement>("editor");
const [gallery, method, backend, field] = ["gallery", "method", "backend", "field"].map(element<HTMLSelectElement>);
const dashboard = new Dashboard();
const figure = (value: number): string => String(Number(value.toPrecision(3)));

let current: ParsedCase | undefined;
let worker: Worker | undefined;
let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
let racer: Worker | undefined;

const send = (request: Request): void => worker?.postMessage(request);

function spawn(request: Request, listener: (reply: Reply) => void): Worker {
  const spawned = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  spawned.onmessage = ({ data }) => listener(data);
  spawned.onerror = ({ message }) => listener({ type: "error", message: message ?? "The solver could not be loaded." });
  spawned.postMessage(request);
  return spawned;
}

function setPlaying(value: boolean): void {
  playing = value;
  element("play").textContent = playing ? "Pause" : "Play";
}

/** Shows a message under the editor, and marks the line that it names. An empty one clears both. */
function showError(message: string): void {
  element("error").textContent = message;
  editor.ariaInvalid = String(message !== "");
  const line = Number(/^case:(\d+)/.exec(message)?.[1] ?? 0);
  editor.style.setProperty("--error-line", String(line || -9));
  if (line && document.activeElement !== editor)
    editor.scrollTop = (line - 5) * Number.parseFloat(getComputedStyle(editor).lineHeight);
}

async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    showError((error as Error).message);
  }
}

function draw(snapshot: Snapshot, flowCase: Case): void {
  const begun = performance.now();
  const { time, steps, stepsPerSecond } = snapshot;
  offer(field, snapshot.fieldNames, snapshot.field.name);
  const speed = stepsPerSecond > 0 ? ` · ${figure(stepsPerSecond)} steps/s` : "";
  element("status").textContent = `t = ${time.toFixed(3)} · step ${steps}${speed}`;
  dashboard.show(snapshot, flowCase);
  // The browser paints between the next frame's callbacks and the task after them. A hidden tab waits here.
  const scripted = performance.now() - begun;
  requestAnimationFrame(() => {
    const frame = performance.now();
    setTimeout(() => send({ type: "drawn", milliseconds: scripted + performance.now() - frame }));
  });
}

function receive(reply: Reply): void {
  if (!current) return;
  if (reply.type === "snapshot") draw(reply, current.case);
  if (reply.type === "file") save(reply.name, reply.bytes);
  if (reply.type === "warning") element("notice").textContent = reply.message;
  if (reply.type === "error") {
    const line = current.lineOf(reply.key ?? "");
    showError(line ? `case:${line}: ${reply.message}` : reply.message);
    element("status").textContent = "Stopped by an error";
  }
}

function change(key: string, value: number | string): void {
  attempt(() => {
    editor.value = withValue(editor.value, key, value);
    start();
  });
}

function showControls({ geometry, method: chosen, parameters = {} }: CaseKeys): void {
  const methods = methodsOf(geometry);
  offer(method, methods, "");
  method.value = chosen ?? methods[0];
  gallery.value = Object.keys(examples).find((name) => examples[name] === editor.value) ?? "";
  const panel = element("parameters");
  const inputs = (): HTMLInputElement[] => [...panel.querySelectorAll("input")];
  const names = Object.keys(parameters);
  if (String(inputs().map(({ name }) => name)) !== String(names))
    panel.replaceChildren(...names.map((name) => create("label", name, Object.assign(create("input"), { name }))));
  for (const input of inputs()) {
    input.value = String(parameters[input.name]);
    input.onchange = () => {
      const isNumber = input.value.trim() !== "" && Number.isFinite(Number(input.value));
      const text = editor.value;
      attempt(() => {
        // Checked first, so that a bad value leaves a case that the control can still change.
        const changed = withValue(text, `parameters.${input.name}`, isNumber ? Number(input.value) : input.value);
        start(changed);
      });
    };
  }
}

function endRace(): void {
  racer?.terminate();
  racer = undefined;
  element("race").textContent = "Race JS against WASM";
}

/** Starts a case, or a checkpoint of it. If the text is refused, the flow on screen goes on. */
function start(text = editor.value, checkpoint?: Uint8Array): void {
  current = readCase(text);
  if (editor.value !== text) editor.value = text;
  showError("");
  showControls(current.case as CaseKeys);
  history.replaceState(null, "", toFragment(text));
  element("notice").textContent = "";
  element("status").textContent = "Setting up…";
  endRace();
  worker?.terminate();
  dashboard.clear();
  const source = checkpoint ?? current.case;
  worker = spawn({ type: "start", source, backend: backend.value as Backend, field: field.value, playing }, receive);
}

function load(text: string): void {
  editor.value = text;
  attempt(start);
}

function lapRow({ task, js, wasm }: Lap): HTMLElement {
  const cell = (time: number): string =>
    task === "Time step" ? `${figure(1000 / time)} steps/s` : `${figure(time)} ms`;
  return create(
    "tr",
    create("th", task),
    ...[cell(js), cell(wasm), `${(js / wasm).toFixed(1)}×`].map((text) => create("td", text)),
  );
}

function toggleRace(): void {
  const finish = (): void => {
    endRace();
    send({ type: "play", playing });
  };
  if (racer || !current) {
    finish();
    return;
  }
  send({ type: "play", playing: false });
  element("race").textContent = "Stop the race";
  element("results").hidden = false;
  element("laps").replaceChildren();
  racer = spawn({ type: "race", source: current.case }, (reply) => {
    if (reply.type === "lap") element("laps").append(lapRow(reply));
    else finish();
    if (reply.type === "error") showError(reply.message);
  });
}

const picker = element<HTMLInputElement>("checkpoint-file");
picker.onchange = () =>
  attempt(async () => {
    const file = picker.files?.[0];
    if (!file) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    picker.value = "";
    start(checkpointCase(bytes), bytes);
  });
element("open").onclick = () => picker.click();
element("play").onclick = () => {
  setPlaying(!playing);
  send({ type: "play", playing });
};
element("share").onclick = async () => {
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  element("notice").textContent = copied ? "The link is copied." : "Copy the link from the address bar.";
};
element("race").onclick = toggleRace;
for (const id of ["reset", "apply"]) element(id).onclick = () => attempt(start);
for (const format of ["picture", "netcdf", "checkpoint"] satisfies Format[])
  element(format).onclick = () => send({ type: "download", format });
gallery.onchange = () => load(examples[gallery.value]);
method.onchange = () => change("method", method.value);
backend.onchange = () => attempt(start);
field.onchange = () => send({ type: "field", field: field.value });

let typing: ReturnType<typeof setTimeout>;
editor.oninput = () => {
  clearTimeout(typing);
  const check = (): void => {
    readCase(editor.value);
    showError("");
  };
  typing = setTimeout(() => attempt(check), 400);
};
editor.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) attempt(start);
};

const loadFragment = (): void => load(fromFragment(location.hash) ?? examples.cavity);
addEventListener("hashchange", loadFragment);
gallery.append(...Object.keys(examples).map((name) => new Option(name)));
setPlaying(playing);
loadFragment();
