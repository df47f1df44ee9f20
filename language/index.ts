import { quoting, type Source } from '../engine/diagnostic.js';
import type { Program } from '../engine/program.js';
import type { Signature } from '../engine/rules/signature.js';
import { lowerProgram } from './lower/program.js';
import { Terms } from './lower/terms.js';
import { Locator } from './read/locator.js';
import { readProgram } from './read/parser.js';

/** Reads RAY program text, whose lines end in `\n`, and lowers it to the core syntax of `signature`. */
export function parseProgram(source: Source, signature: Signature): Program {
  return quoting([source], () => {
    const locator = new Locator(source);
    const terms = new Terms(signature, locator);
    return { term: lowerProgram(readProgram(locator), terms), source, origins: terms.origins };
  });
}
