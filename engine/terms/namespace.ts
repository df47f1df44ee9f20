import { Name } from './value.js';

/** The names of one sort. A numbered sort has only `o0`, `o1`, …, where `o` is its prefix. */
export class Namespace {
  private readonly byIndex: Name[] = [];
  private readonly byText = new Map<string, Name>();

  constructor(
    readonly tag: number,
    readonly prefix: string | undefined,
  ) {}

  accepts(text: string): boolean {
    if (this.prefix === undefined) return true;
    return text.startsWith(this.prefix) && /^(0|[1-9]\d{0,6})$/.test(text.slice(this.prefix.length));
  }

  /** `text` must be one that this sort accepts. */
  named(text: string): Name {
    if (this.prefix !== undefined) return this.at(Number(text.slice(this.prefix.length)));
    let name = this.byText.get(text);
    if (name === undefined) {
      name = new Name(this.tag, this.byIndex.length, text);
      this.byIndex.push(name);
      this.byText.set(text, name);
    }
    return name;
  }

  at(index: number): Name {
    return (this.byIndex[index] ??= new Name(this.tag, index, `${this.prefix}${index}`));
  }

  /** The n-th candidate for a fresh name. No front end makes names with the stem `%`. */
  candidate(n: number): Name {
    return this.prefix === undefined ? this.named(`%%${n}`) : this.at(n);
  }
}
