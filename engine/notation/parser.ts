import moo from 'moo';
import nearley from 'nearley';
import { formulaParserUsing } from './formulas.js';
import type { FormulaParser } from './syntax.js';

/** For `assemble`. Importing this loads nearley and moo. */
export const formulaParser: FormulaParser = formulaParserUsing({ moo, nearley });
