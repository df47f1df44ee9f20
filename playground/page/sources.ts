import type { Site } from '../../library/site.js';
import { type DefinitionText, type Loaded, PATCH_FILE, type Setup, type View } from '../protocol.js';
import { byId, enable, fill, h, onPress } from './dom.js';
import { Editor } from './editor.js';
import { headerIn, newRule, replacementOf, templateFor } from './rule-text.js';
import { exampleOf } from './setup.js';
import type { Workspace } from './workspace.js';

interface Edits {
  type(changes: Partial<Setup>): void;
  pickExample(file: string): void;
}

const GROUPS = new Map([
  ['rule', 'Rules'],
  ['helper', 'Helpers'],
  ['property', 'Properties'],
]);
const PATCH_HINT =
  'Rules that you write here are applied on top of the rule set. Edit an existing rule, or start a new one.';

/** The two editors: the program, and the user's rules. */
export class Sources {
  private readonly program: Editor;
  private readonly patch: Editor;
  private readonly examples = byId('example', HTMLSelectElement);
  private readonly picker = byId('definition', HTMLSelectElement);
  private definitions: readonly DefinitionText[] = [];
  private conclusion = '';
  private file = '';

  constructor(
    private readonly site: Site,
    edits: Edits,
  ) {
    this.program = new Editor(byId('program'), { label: 'Program text', placeholder: 'Write a program.' }, (program) =>
      edits.type({ program }),
    );
    this.patch = new Editor(byId('patch'), { label: 'Text of your rules', placeholder: PATCH_HINT }, (patch) =>
      edits.type({ patch }),
    );
    this.examples.addEventListener('change', () => edits.pickExample(this.examples.value));
    onPress(byId('revert'), () => this.program.replace(exampleOf(site, this.file)?.text ?? ''));
    onPress(byId('edit-definition'), () => this.edit(...(this.picker.value.split(' ') as [string, string])));
    onPress(byId('new-rule'), () =>
      this.patch.append(newRule('My-Rule', templateFor(this.conclusion), this.patch.text, this.definitions)),
    );
  }

  show({ setup, drafts }: Workspace): void {
    const { site, examples } = this;
    this.file = setup.file;
    this.program.text = setup.program;
    this.patch.text = setup.patch;
    const original = exampleOf(site, setup.file)?.text;
    const isEdited = original !== undefined && original !== setup.program;
    const option = (file: string, isDraft: boolean): HTMLElement =>
      h('option', { value: file }, file.replace(/^\.\//, ''), isDraft && ' (edited)');
    const groups = [...new Set(site.examples.map(({ group }) => group))].map((label) => {
      const members = site.examples.filter(({ group }) => group === label);
      return h(
        'optgroup',
        { label },
        members.map(({ file }) => option(file, file === setup.file ? isEdited : drafts.has(file))),
      );
    });
    const others = [...new Set([setup.file, ...drafts.keys(), 'untitled'])].filter(
      (file) => exampleOf(site, file) === undefined,
    );
    fill(
      examples,
      groups,
      h(
        'optgroup',
        { label: 'Others' },
        others.map((file) => option(file, false)),
      ),
    );
    examples.value = setup.file;
    byId('revert').hidden = !isEdited;
    byId('rules-panel').classList.toggle('in-use', setup.patch.trim() !== '');
  }

  showLoaded({ definitions, conclusion, problem }: Loaded): void {
    const { picker } = this;
    this.definitions = definitions;
    this.conclusion = conclusion;
    const picked = picker.value;
    const groups = [...GROUPS].map(([kind, label]) =>
      h(
        'optgroup',
        { label },
        definitions
          .filter((each) => each.kind === kind)
          .map(({ name }) => h('option', { value: `${kind} ${name}` }, name)),
      ),
    );
    fill(picker, groups);
    picker.selectedIndex = Math.max(
      0,
      [...picker.options].findIndex(({ value }) => value === picked),
    );
    enable(byId('edit-definition'), definitions.length > 0);
    this.program.showProblem(problem?.in === 'program' ? problem : undefined, problem?.at?.file === this.file);
    this.patch.showProblem(problem?.in === 'rules' ? problem : undefined, problem?.at?.file === PATCH_FILE);
  }

  showPlace({ stuck, place }: View): void {
    const at = stuck.at(0)?.at ?? place;
    this.program.showPlace(at?.file === this.file ? at : undefined, stuck.length > 0 ? 'stuck' : 'place');
  }

  /** Copies a definition to the user's rules, to replace it. If it is there already, goes to it. */
  edit(kind: string, name: string): void {
    const header = headerIn(this.patch.text, { kind, name });
    const definition = this.definitions.find((each) => each.kind === kind && each.name === name);
    if (header !== undefined) this.patch.select(header);
    else if (definition !== undefined) this.patch.append(replacementOf(definition));
  }

  /** Starts a new rule from the text of this one. */
  copy(name: string): void {
    const model = this.definitions.find((each) => each.kind === 'rule' && each.name === name);
    if (model !== undefined) this.patch.append(newRule(name, model.body, this.patch.text, this.definitions));
  }

  hasRule(name: string): boolean {
    return this.definitions.some((each) => each.kind === 'rule' && each.name === name);
  }
}
