import { type Source, quoting, refuse } from '../diagnostic.js';
import { type Json, JsonDocument, describeJson } from '../json.js';
import { LIMITS } from '../limits.js';
import { Choices, MAX_NUMBER, type RepeatedChoice } from './choices.js';
import { readRestLine, restLines } from './rest.js';
import { NAMED_STEPS, type Schedule, refuseTooLong } from './schedule.js';

const FORMAT = 'raylab schedule';
const KEYS = ['format', 'version', 'program', 'rules', 'note', 'turns'] as const;
/** Version 2 adds `rest`. A schedule that does without it is written in version 1. */
const VERSIONS = [1, 2];
/** Entries after these go in `rest`. */
const MOST_IN_TURNS = 2 * NAMED_STEPS;
const ENTRIES_IN_A_LINE = 8;

type Entry = string | number | { rule?: string; alternative?: number; times?: number };

function entryOf({ rule, alternative, times }: RepeatedChoice): Entry {
  if (alternative === 0 && (rule === undefined || times === 1)) return rule ?? times;
  return { rule, alternative: alternative === 0 ? undefined : alternative, times: times === 1 ? undefined : times };
}

function turnLines(choices: Choices, until: number): string[] {
  const turns: Entry[][] = [];
  for (let at = 0; at < until; at++) {
    const [choice, turn] = [choices.at(at), turns.at(-1)];
    if (turn?.[0] === choice.thread && turn.length <= ENTRIES_IN_A_LINE) turn.push(entryOf(choice));
    else turns.push([choice.thread, entryOf(choice)]);
  }
  return turns.map((turn) => `[${turn.map((entry) => JSON.stringify(entry)).join(', ')}]`);
}

function listMember(key: string, lines: readonly string[]): string {
  return `,\n  "${key}": [${lines.length === 0 ? '' : '\n    '}${lines.join(',\n    ')}\n  ]`;
}

/** JSON with one turn a line: a thread's id, then its steps. */
export function writeSchedule({ program, rules, note, choices }: Schedule): string {
  const inTurns = Math.min(choices.length, Math.max(choices.namedLength, MOST_IN_TURNS));
  const rest = restLines(choices, inTurns).map((line) => `"${line}"`);
  const version = rest.length === 0 ? 1 : 2;
  const head = JSON.stringify({ format: FORMAT, version, program, rules, note }, undefined, 2).slice(0, -2);
  const turns = listMember('turns', turnLines(choices, inTurns));
  const text = `${head}${turns}${version === 1 ? '' : listMember('rest', rest)}\n}\n`;
  // A larger file could not be read back.
  if (new TextEncoder().encode(text).length > LIMITS.scheduleBytes)
    refuseTooLong(`${LIMITS.scheduleBytes / 2 ** 20} MB`);
  return text;
}

class ScheduleReader {
  constructor(private readonly document: JsonDocument) {}

  read(): Schedule {
    const { root } = this.document;
    const format = root.kind === 'object' ? root.members.get('format')?.value : undefined;
    if (format?.kind !== 'string' || format.value !== FORMAT) {
      this.fail(format ?? root, `this is not a schedule: it lacks "format": "${FORMAT}"`);
    }
    const version = this.member(root, 'version');
    if (version.kind !== 'number' || !VERSIONS.includes(version.value)) {
      const known = VERSIONS.join(' and ');
      this.fail(
        version,
        `this raylab reads schedules of versions ${known}, and the version is ${describeJson(version)}`,
      );
    }
    const { note, rest } = this.members(root, version.value === 1 ? KEYS : [...KEYS, 'rest']);
    const choices = new Choices();
    const schedule = {
      program: this.text(this.member(root, 'program'), "the program's fingerprint"),
      rules: this.text(this.member(root, 'rules'), "the rules' fingerprint"),
      note: note && this.text(note, 'a note'),
      choices,
    };
    for (const turn of this.items(this.member(root, 'turns'), 'a list of turns')) {
      for (const { thread, alternative, rule, times } of this.turn(turn)) choices.add(thread, alternative, rule, times);
    }
    for (const line of rest === undefined ? [] : this.items(rest, 'a list of lines')) this.restLine(line, choices);
    return schedule;
  }

  private restLine(json: Json, choices: Choices): void {
    const offset = readRestLine(this.text(json, 'a line of choices'), choices);
    if (offset !== undefined) {
      const start = json.start + 1 + offset;
      const forms = `THREAD, THREAD*STEPS or THREAD:ALTERNATIVE, in whole numbers up to ${MAX_NUMBER}`;
      this.fail({ start, end: start + 1 }, `expected ${forms}`);
    }
  }

  private turn(json: Json): RepeatedChoice[] {
    const items = this.items(json, 'a turn such as [0, "RULE"]');
    if (items.length < 2) this.fail(json, "a turn has a thread's id and then at least one step");
    const thread = this.number(items[0], "a thread's id", 0);
    return items.slice(1).map((entry) => this.choice(thread, entry));
  }

  private choice(thread: number, json: Json): RepeatedChoice {
    if (json.kind === 'string') return { thread, alternative: 0, rule: this.rule(json), times: 1 };
    if (json.kind === 'number') return { thread, alternative: 0, times: this.number(json, 'a count of steps', 1) };
    if (json.kind !== 'object') this.expected(json, "a rule's name, a count of steps or an object");
    const { rule, alternative, times } = this.members(json, ['rule', 'alternative', 'times']);
    return {
      thread,
      alternative: alternative === undefined ? 0 : this.number(alternative, 'an alternative', 0),
      rule: rule && this.rule(rule),
      times: times === undefined ? 1 : this.number(times, 'a count of steps', 1),
    };
  }

  private rule(json: Json): string {
    const name = this.text(json, "a rule's name");
    // A misfit prints the name, so it must not be able to steer the terminal.
    return /^\P{Cc}+$/u.test(name) ? name : this.expected(json, "a rule's name");
  }

  private members<Key extends string>(json: Json, known: readonly Key[]): Partial<Record<Key, Json>> {
    const found: Partial<Record<Key, Json>> = {};
    for (const [name, { key, value }] of json.kind === 'object' ? json.members : []) {
      if (!known.includes(name as Key)) this.expected(key, `one of the keys ${known.join(', ')}`);
      found[name as Key] = value;
    }
    return found;
  }

  private member(json: Json, key: string): Json {
    const found = json.kind === 'object' ? json.members.get(key) : undefined;
    return found?.value ?? this.fail(json, `the schedule has no "${key}"`);
  }

  private items(json: Json, what: string): Json[] {
    return json.kind === 'array' ? json.items : this.expected(json, what);
  }

  private text(json: Json, what: string): string {
    return json.kind === 'string' ? json.value : this.expected(json, `${what} as a string`);
  }

  private number(json: Json, what: string, least: number): number {
    const fits =
      json.kind === 'number' && Number.isInteger(json.value) && json.value >= least && json.value <= MAX_NUMBER;
    return fits ? json.value : this.expected(json, `${what}, a whole number from ${least} to ${MAX_NUMBER}`);
  }

  private expected(json: Json, what: string): never {
    return this.fail(json, `expected ${what}, found ${describeJson(json)}`);
  }

  private fail(json: Pick<Json, 'start' | 'end'>, message: string): never {
    return refuse('schedule', message, this.document.span(json));
  }
}

export function readSchedule(source: Source): Schedule {
  return quoting([source], () => new ScheduleReader(new JsonDocument(source)).read());
}
