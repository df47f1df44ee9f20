import { type ChildProcess, spawn } from 'node:child_process';
import { afterAll } from 'vitest';
import { ROOT, builtCli } from '../cli/support.js';

export const ENDLESS = 'var n = 0\nwhile (true) { n = n + 1 }\nn';

/** Its helper calls itself for ever, and is asked whenever a constant is bound. */
export const RECURSING = `helper deeper
  Never answers.

  deeper(c) : Int
  deeper(c) = deeper(c) + 1

replace rule E-Const
  Asks too much.

  deeper(c) = 0
  ---
  H, ⟨L, let x = c in e⟩^l → H, ⟨L[x ↦ c], e⟩^l
`;

const servers: ChildProcess[] = [];
afterAll(() => servers.splice(0).forEach((server) => server.kill()));

/** Starts `raylab playground` on a free port, and gives its address. It is stopped after the test file has run. */
export function served(...args: string[]) {
  const server = spawn(process.execPath, [builtCli(), 'playground', '--port', '0', ...args], { cwd: ROOT });
  servers.push(server);
  return new Promise<string>((resolve, reject) => {
    let said = '';
    server.stderr.on('data', (text) => (said += text));
    server.stdout.on('data', (text) => resolve(/http:\S+/.exec(text)?.[0] ?? ''));
    server.on('exit', () => reject(new Error(said)));
  });
}
