import type { Example, Site } from '../../library/site.js';
import type { Setup } from '../protocol.js';
import { exampleFor, exampleOf, familyOf, firstSetup, isSetup, plainSelection, selectionFor } from './setup.js';
import type { Shelf } from './storage.js';

interface Saved {
  readonly setup: Setup;
  readonly drafts: readonly (readonly [file: string, text: string])[];
  /** What the command line asked for at the time. */
  readonly preset: string;
}

function isSaved(value: unknown): value is Saved {
  const { setup, drafts, preset } = (value ?? {}) as Record<string, unknown>;
  const isDraft = (draft: unknown): boolean =>
    Array.isArray(draft) && [0, 1].every((i) => typeof draft[i] === 'string');
  return isSetup(setup) && Array.isArray(drafts) && drafts.every(isDraft) && typeof preset === 'string';
}

/** What the user has chosen and written. Each link has a workspace of its own, apart from the visitor's. */
export class Workspace {
  setup: Setup;
  /** Whether a link has been edited in this browser. */
  isEdited = false;
  /** The last change could not be saved. */
  isUnsaved = false;
  /** The programs that differ from their examples, or have none. */
  readonly drafts = new Map<string, string>();
  private readonly slot: string;
  private readonly preset: string;

  constructor(
    private readonly site: Site,
    private readonly shelf: Shelf,
    readonly link?: { readonly fragment: string; readonly setup: Setup },
  ) {
    this.slot = link === undefined ? 'own' : `link ${link.fragment}`;
    this.preset = JSON.stringify([site.selection, site.program]);
    this.setup = link?.setup ?? firstSetup(site);
    const saved = shelf.read(this.slot);
    if (!isSaved(saved)) return;
    this.isEdited = true;
    this.setup = saved.setup;
    for (const [file, text] of saved.drafts) this.drafts.set(file, text);
    if (link !== undefined) return;
    // An example that was not edited is read anew, since its file may have changed.
    const current = exampleOf(site, saved.setup.file);
    if (current !== undefined) this.setup = { ...this.setup, ...this.programOf(current) };
    if (saved.preset === this.preset) return;
    this.setup = {
      ...this.setup,
      ...this.programFor(site.selection.rules, site.program !== undefined),
      ...site.selection,
    };
  }

  change(changes: Partial<Setup>): void {
    const left = this.setup;
    this.setup = { ...left, ...changes };
    for (const { file, program } of [left, this.setup]) {
      if (program === exampleOf(this.site, file)?.text) this.drafts.delete(file);
      else this.drafts.set(file, program);
    }
    this.isEdited = true;
    this.isUnsaved = !this.shelf.write(this.slot, {
      setup: this.setup,
      drafts: [...this.drafts],
      preset: this.preset,
    } satisfies Saved);
  }

  pickExample(file: string): void {
    const example = exampleOf(this.site, file) ?? { file, text: '', group: '', without: [], with: [] };
    this.change({ ...selectionFor(this.site, this.setup, example), ...this.programOf(example) });
  }

  pickSet(rules: string): void {
    this.change({ ...plainSelection(this.site, rules), ...this.programFor(rules) });
  }

  /** Goes back to what the link holds. */
  discardEdits(): void {
    this.shelf.write(this.slot, undefined);
    this.drafts.clear();
    this.isEdited = false;
    this.setup = this.link?.setup ?? this.setup;
  }

  private programOf({ file, text }: Example): Pick<Setup, 'file' | 'program'> {
    return { file, program: this.drafts.get(file) ?? text };
  }

  /** The program stays, unless the set has another language. */
  private programFor(rules: string, isAsked = false): Partial<Setup> {
    const stays = !isAsked && familyOf(this.site, rules) === familyOf(this.site, this.setup.rules);
    return stays ? {} : this.programOf(exampleFor(this.site, rules));
  }
}
