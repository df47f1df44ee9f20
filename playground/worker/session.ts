import type { Scheduler } from '../../engine/run/scheduler.js';
import type { Semantics } from '../../engine/semantics.js';
import { type Prepared, prepare } from '../../library/prepare.js';
import type { Site } from '../../library/site.js';
import { stepsUnderRoundRobin } from '../../schedulers/calibrate.js';
import { createScheduler } from '../../schedulers/index.js';
import { type Api, type Explored, type Loaded, MOST_STEPS, PATCH_FILE, type Setup, type View } from '../protocol.js';
import { diagnosticOf } from './faults.js';
import { OutcomeSearch } from './outcomes.js';
import { type PageRules, RuleShelf } from './rules.js';
import { Timeline } from './timeline.js';
import { viewOf } from './view.js';

interface Run extends Prepared {
  readonly semantics: Semantics;
  readonly verify: boolean;
  readonly timeline: Timeline;
  search?: OutcomeSearch;
}

/** The engine as the page sees it: one rule set, one program and one run. */
export class Session implements Api {
  private shelf!: RuleShelf;
  private current: Run | undefined = undefined;

  open(site: Site): void {
    this.shelf = new RuleShelf(site);
  }

  load(setup: Setup): Loaded {
    this.current = undefined;
    let rules: PageRules;
    try {
      rules = this.shelf.load(setup, setup.patch);
    } catch (error) {
      return { ...this.unpatched(setup), problem: { ...diagnosticOf(error), in: 'rules' } };
    }
    const { semantics, ...about } = rules;
    try {
      const { file, program: text, scheduler, seed, unchecked, verify } = setup;
      const { start, program } = prepare(semantics, { file, text }, { unchecked });
      const expectedSteps = scheduler === 'pct' ? stepsUnderRoundRobin(semantics, start, MOST_STEPS) : undefined;
      const create = (): Scheduler => createScheduler(scheduler, { seed, expectedSteps });
      this.current = { semantics, start, program, verify, timeline: new Timeline(semantics, start, create, verify) };
      return { ...about, view: this.view() };
    } catch (error) {
      const problem = diagnosticOf(error);
      return { ...about, problem: { ...problem, in: problem.at?.file === PATCH_FILE ? 'rules' : 'program' } };
    }
  }

  seek(step: number): View {
    this.run.timeline.seek(step);
    return this.view();
  }

  choose(thread: number, alternative: number): View {
    this.run.timeline.choose({ thread, alternative });
    return this.view();
  }

  follow(outcome: number): View {
    const { timeline, search } = this.run;
    timeline.follow(search?.choicesOf(outcome) ?? []);
    return this.view();
  }

  reset(): View {
    this.run.timeline.follow([]);
    return this.view();
  }

  explore(phase: 'start' | 'continue' | 'stop'): Explored {
    const { run } = this;
    if (phase === 'start' || run.search === undefined)
      run.search = new OutcomeSearch(run.semantics, run.start, run.verify);
    return run.search.advance(phase === 'stop');
  }

  private get run(): Run {
    if (this.current === undefined) throw new Error('no program is loaded');
    return this.current;
  }

  private view(): View {
    return viewOf(this.run.timeline, this.run.program);
  }

  /** While the user's rules are faulty, the others can still be copied. */
  private unpatched(setup: Setup): Omit<PageRules, 'semantics'> {
    try {
      const { definitions, conclusion, notices } = this.shelf.load(setup, '');
      return { definitions, conclusion, notices };
    } catch {
      return { definitions: [], conclusion: '', notices: [] };
    }
  }
}
