import { byId, roveIn } from './dom.js';

const NAMES = ['rule', 'why', 'trace', 'outcomes'] as const;
export type TabName = (typeof NAMES)[number];

export class Tabs {
  current: TabName = 'rule';

  constructor(private readonly onShow: (name: TabName) => void) {
    roveIn(byId('tabs'), ['ArrowLeft', 'ArrowRight']);
    for (const name of NAMES) {
      for (const event of ['click', 'focus']) byId(`${name}-tab`).addEventListener(event, () => this.show(name));
    }
  }

  show(shown: TabName): void {
    this.current = shown;
    const hadFocus = NAMES.some((name) => name !== shown && byId(name).contains(document.activeElement));
    for (const name of NAMES) {
      const tab = byId(`${name}-tab`);
      tab.setAttribute('aria-selected', String(name === shown));
      tab.tabIndex = name === shown ? 0 : -1;
      byId(name).hidden = name !== shown;
    }
    if (hadFocus) byId(shown).focus();
    this.onShow(shown);
  }
}
