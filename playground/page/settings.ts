import type { ModuleInfo } from '../../engine/rules/rule-set.js';
import type { Site } from '../../library/site.js';
import { SCHEDULER_NAMES } from '../../schedulers/index.js';
import type { Setup } from '../protocol.js';
import { type Child, byId, fill, h, hint } from './dom.js';
import { isSeed } from './setup.js';

const SEEDED = ['random', 'pct'];

interface Choices {
  change(changes: Partial<Setup>): void;
  pickSet(rules: string): void;
}

type Item = Pick<ModuleInfo, 'name' | 'description'> & { readonly key: string };

/** The header's controls: which rules, and which scheduler. */
export class Settings {
  private readonly sets = byId('rule-set', HTMLSelectElement);
  private readonly scheduler = byId('scheduler', HTMLSelectElement);
  private readonly seed = byId('seed', HTMLInputElement);
  private readonly flags = (['verify', 'unchecked'] as const).map((key) => ({ key, box: byId(key, HTMLInputElement) }));

  constructor(
    private readonly site: Site,
    private readonly choices: Choices,
  ) {
    const { sets, scheduler, seed } = this;
    fill(
      scheduler,
      SCHEDULER_NAMES.map((name) => h('option', {}, name)),
    );
    sets.addEventListener('change', () => choices.pickSet(sets.value));
    scheduler.addEventListener('change', () => choices.change({ scheduler: scheduler.value }));
    seed.addEventListener('input', () => {
      seed.setCustomValidity(isSeed(seed.valueAsNumber) ? '' : 'A seed is a whole number from 0 to 4294967295.');
      if (seed.reportValidity()) choices.change({ seed: seed.valueAsNumber });
    });
    for (const { key, box } of this.flags) box.addEventListener('change', () => choices.change({ [key]: box.checked }));
  }

  show(setup: Setup): void {
    const { site, sets, seed } = this;
    const set = site.sets.find(({ key }) => key === setup.rules);
    const options = site.sets.map(({ key, name, description }) =>
      h('option', { value: key, title: description }, key.startsWith('./') ? `${name} (yours)` : name),
    );
    fill(sets, options, set === undefined && h('option', { value: setup.rules }, `${setup.rules} (not here)`));
    sets.value = setup.rules;
    this.scheduler.value = setup.scheduler;
    if (seed.valueAsNumber !== setup.seed) seed.valueAsNumber = setup.seed;
    seed.setCustomValidity('');
    seed.disabled = !SEEDED.includes(setup.scheduler);
    for (const { key, box } of this.flags) box.checked = setup[key];

    const parts = (set?.parts ?? []).map((part) => ({ ...part, key: part.name }));
    const additions = site.additions.filter(
      ({ key, family }) => (family === undefined || family === set?.family) && !parts.some((part) => part.key === key),
    );
    const lists = [
      this.list('In the set (untick to leave out)', parts, setup, 'without'),
      this.list('Added on top', additions, setup, 'with'),
    ].filter((list) => list !== false);
    fill(byId('modules'), lists.length > 0 ? lists : hint('This set has no repairs or variants.'));
    const changes = [
      ...setup.without.map((name) => `−${name}`),
      ...setup.with.map((name) => `+${name.replace('./', '')}`),
    ];
    fill(byId('modules-summary'), changes.join(' '));
  }

  /** A name that came from a link or a flag is listed even if it is not on offer, so that it can be taken back. */
  private list(title: string, offered: readonly Item[], setup: Setup, field: 'with' | 'without'): Child {
    const chosen = setup[field];
    const others = chosen
      .filter((key) => !offered.some((item) => item.key === key))
      .map((key) => ({ key, name: key, description: '' }));
    const items = [...offered, ...others];
    const rows = items.map(({ key, name, description }) => {
      const box = h('input', {
        type: 'checkbox',
        checked: chosen.includes(key) === (field === 'with'),
        'data-key': `${field} ${key}`,
        'aria-label': name,
      });
      const isChosen = (item: Item): boolean => chosen.includes(item.key) !== (item.key === key);
      box.addEventListener('change', () =>
        this.choices.change({ [field]: items.filter(isChosen).map((item) => item.key) }),
      );
      return h('label', { title: description }, box, h('code', {}, name), h('span', {}, description));
    });
    return rows.length > 0 && h('fieldset', {}, h('legend', {}, title), rows);
  }
}
