// Access to the page. Text from a case only ever becomes text or a control's value, never markup.

export const element = <Kind extends HTMLElement = HTMLElement>(id: string): Kind =>
  document.getElementById(id) as Kind;

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  created.append(...children);
  return created;
}

/** Leaves an unchanged menu alone, as it may be open. */
export function offer(menu: HTMLSelectElement, names: readonly string[], chosen: string): void {
  if (String(Array.from(menu.options, ({ value }) => value)) === String(names)) return;
  menu.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  menu.disabled = names.length === 0;
}

export function save(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  Object.assign(create("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
