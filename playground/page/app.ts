import type { Site } from '../../library/site.js';
import type { Explored, Loaded, Setup, View } from '../protocol.js';
import { byId, fill, onPress, roveIn } from './dom.js';
import { Engine } from './engine.js';
import { showEvents, showTrace } from './history-panels.js';
import { dismiss, notify } from './notices.js';
import { clearOutcomes, showOutcomes, unmarkOutcomes } from './outcomes-panel.js';
import { showRule } from './rule-panel.js';
import { type Display, Runner } from './runner.js';
import { Settings } from './settings.js';
import { share, showOrigin } from './sharing.js';
import { Sources } from './sources.js';
import { showShared, showThreads } from './state-panels.js';
import { Tabs } from './tabs.js';
import { Transport } from './transport.js';
import { showWhy } from './why-panel.js';
import type { Workspace } from './workspace.js';

const TYPING_PAUSE_MS = 450;

/** Joins the workspace, the engine and the panels. */
export class App implements Display {
  private readonly runner: Runner;
  private readonly settings: Settings;
  private readonly sources: Sources;
  private readonly transport: Transport;
  private readonly tabs = new Tabs(() => this.showTab());
  private waitingEdit: number | undefined = undefined;
  private trouble = '';
  private hasFinding = false;
  /** Only the user's rules have changed since the last step. */
  private isMending = false;

  constructor(
    site: Site,
    private workspace: Workspace,
  ) {
    this.runner = new Runner(new Engine(site), this);
    this.settings = new Settings(site, this);
    this.sources = new Sources(site, this);
    this.transport = new Transport(this.runner, this);
    onPress(byId('share'), () => void share(this.workspace));
    roveIn(byId('events'), ['ArrowLeft', 'ArrowRight']);
    for (const list of ['trace', 'outcomes']) roveIn(byId(list), ['ArrowUp', 'ArrowDown']);
    addEventListener('beforeunload', (event) => {
      if (this.workspace.isUnsaved) event.preventDefault();
    });
    this.tabs.show('rule');
    this.open(workspace);
  }

  open(workspace: Workspace): void {
    this.workspace = workspace;
    this.load();
  }

  change(changes: Partial<Setup>): void {
    this.workspace.change(changes);
    this.load();
  }

  /** Saves at once, and loads when the typing pauses. */
  type(changes: Partial<Setup>): void {
    this.workspace.change(changes);
    this.isMending = changes.patch !== undefined;
    clearTimeout(this.waitingEdit);
    this.waitingEdit = window.setTimeout(() => this.load(this.isMending), TYPING_PAUSE_MS);
    this.showWorkspace();
    this.busy();
  }

  pickSet(rules: string): void {
    this.workspace.pickSet(rules);
    this.load();
  }

  pickExample(file: string): void {
    this.workspace.pickExample(file);
    this.load();
  }

  flush(orLost = false): void {
    const isLost = this.runner.view === undefined && this.runner.activity === undefined;
    if (this.waitingEdit !== undefined || (orLost && isLost)) this.load(this.isMending);
  }

  explore(): void {
    this.tabs.show('outcomes');
    this.runner.explore();
  }

  loaded(loaded: Loaded): void {
    const { problem, notices } = loaded;
    this.trouble = problem === undefined ? '' : `error in the ${problem.in}`;
    this.sources.showLoaded(loaded);
    clearOutcomes();
    if (notices.length > 0) notify('rules', 'info', `${notices.join('; ')}.`);
    else dismiss('rules');
    dismiss('engine');
  }

  viewed(view: View): void {
    showThreads(view, (thread, alternative) => this.runner.choose(thread, alternative));
    showShared(view);
    showEvents(view, (step) => this.runner.jump(step));
    this.sources.showPlace(view);
    if (view.chosen === 0) unmarkOutcomes();
    // A rule is written with an eye on why the run stuck, so that stays until the next run begins.
    this.isMending &&= view.step === 0 && view.status === 'paused';
    byId('why').classList.toggle('earlier', this.isMending && this.hasFinding);
    if (!this.isMending) this.showFinding(view);
    this.showTab();
    this.busy();
  }

  explored(explored: Explored): void {
    showOutcomes(explored, (outcome) => this.runner.replay(outcome));
  }

  failed(message: string): void {
    this.trouble = 'edit, or press Reset to try again';
    clearOutcomes();
    notify('engine', 'warning', message, ' Your edits are kept.');
  }

  busy(): void {
    this.transport.show(this.trouble, this.waitingEdit !== undefined);
  }

  private showFinding(view: View): void {
    const finding = showWhy(view, this.sources);
    fill(byId('why-tab'), finding ?? 'Why stuck');
    byId('why-tab').classList.toggle('alert', finding !== undefined);
    if (this.hasFinding === (finding !== undefined)) return;
    this.hasFinding = finding !== undefined;
    const { current } = this.tabs;
    if (this.hasFinding && current !== 'outcomes') this.tabs.show('why');
    else if (current === 'why') this.tabs.show('rule');
  }

  /** Only the tab that shows is drawn, since typesetting is slow beside a step. */
  private showTab(): void {
    const { view } = this.runner;
    if (view === undefined) return;
    if (this.tabs.current === 'rule') showRule(view, (rule) => this.sources.edit('rule', rule));
    if (this.tabs.current === 'trace') showTrace(view, (step) => this.runner.jump(step));
  }

  private showWorkspace(): void {
    const { workspace } = this;
    this.sources.show(workspace);
    dismiss('share');
    showOrigin(workspace, () => {
      workspace.discardEdits();
      this.load();
    });
    if (workspace.isUnsaved)
      notify('storage', 'warning', 'This browser will not save your edits. Copy link keeps them.');
    else dismiss('storage');
  }

  private load(isMending = false): void {
    this.isMending = isMending;
    clearTimeout(this.waitingEdit);
    this.waitingEdit = undefined;
    this.settings.show(this.workspace.setup);
    this.showWorkspace();
    this.runner.load(this.workspace.setup);
  }
}
