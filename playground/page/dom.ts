export type Child = Node | string | false | undefined | readonly Child[];

type Attributes = Readonly<Record<string, string | boolean | undefined>>;

function nodesOf(children: readonly Child[]): (Node | string)[] {
  return children.flatMap((child) => {
    if (child === false || child === undefined) return [];
    return typeof child === 'string' || child instanceof Node ? [child] : nodesOf(child);
  });
}

/** `h('p.note', {}, text)`. A string is always a text node. */
export function h(selector: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes.filter((name) => name !== ''));
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  for (const node of nodesOf(children)) element.append(node);
  return element;
}

export function button(selector: string, attributes: Attributes, act: () => void, ...children: Child[]): HTMLElement {
  const element = h(`button${selector}`, attributes, children);
  element.addEventListener('click', act);
  return element;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string, type?: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof (type ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return element as T;
}

/** Replaces the content. The focus goes to what has the same `data-key`, or else stays inside. */
export function fill(container: HTMLElement, ...children: Child[]): void {
  const focused = document.activeElement as HTMLElement | null;
  const hadFocus = focused !== container && container.contains(focused);
  container.replaceChildren(...nodesOf(children));
  if (!hadFocus) return;
  const keyed = [...container.querySelectorAll<HTMLElement>('[data-key]')];
  (keyed.find(({ dataset }) => dataset.key === focused?.dataset.key) ?? keyed.at(0) ?? container).focus({
    preventScroll: true,
  });
}

/** Scrolls the container, and not the page, as little as shows the element. */
export function reveal(container: HTMLElement, element: Element | null): void {
  if (element === null) return;
  const [outer, inner] = [container.getBoundingClientRect(), element.getBoundingClientRect()];
  const shift = (before: number, after: number): number =>
    before < 0 ? before : after > 0 ? Math.min(after, before) : 0;
  const margin = 8;
  container.scrollTop += shift(
    inner.top - outer.top - margin,
    inner.bottom - outer.top - container.clientHeight + margin,
  );
}

/** A disabled button would drop the focus, so it only says that it is. */
export function enable(control: HTMLElement, isEnabled: boolean): void {
  control.setAttribute('aria-disabled', String(!isEnabled));
}

export function onPress(control: HTMLElement, act: () => void): void {
  control.addEventListener('click', () => {
    if (control.getAttribute('aria-disabled') !== 'true') act();
  });
}

/** Lets two arrow keys move among a container's buttons, so that they need only one tab stop. */
export function roveIn(container: HTMLElement, keys: readonly [previous: string, next: string]): void {
  container.addEventListener('keydown', (event) => {
    const buttons = [...container.querySelectorAll<HTMLElement>('button:not([hidden])')];
    const at = buttons.indexOf(event.target as HTMLElement);
    if (at < 0 || !keys.includes(event.key)) return;
    event.preventDefault();
    buttons[(at + (event.key === keys[0] ? buttons.length - 1 : 1)) % buttons.length].focus();
  });
}

export function counted(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

export function hint(...children: Child[]): HTMLElement {
  return h('p.hint', {}, children);
}
