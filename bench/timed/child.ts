import { timeCheck, timeVerify } from './checking.js';
import { timeExplore } from './explore.js';
import { directGrowth, engineGrowth } from './growth.js';
import { profileRules } from './profile.js';
import { retainedBytes, timeDirect, timeEngine } from './runs.js';
import { timeScheduler } from './scheduler.js';

const JOBS = {
  timeEngine,
  timeDirect,
  engineGrowth,
  directGrowth,
  retainedBytes,
  profileRules,
  timeScheduler,
  timeCheck,
  timeVerify,
  timeExplore,
};
export type Jobs = typeof JOBS;

const [name, args] = process.argv.slice(2);
const job = JOBS[name as keyof Jobs] as (...args: unknown[]) => unknown;
console.log(JSON.stringify(job(...(JSON.parse(args) as unknown[]))));
