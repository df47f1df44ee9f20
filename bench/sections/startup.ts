import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Settings, figure, judged, printTable } from '../section.js';
import { inScratchFolder, mediansInTurn, runCommand } from '../timed/command.js';

const MOST_TIMES_NODE = 3;

export function startup({ scale }: Settings): void {
  const rounds = Math.max(5, Math.round(31 * scale));
  const [node, raylab] = inScratchFolder((folder) => {
    const program = join(folder, 'one-line.ray');
    writeFileSync(program, '1 + 2\n');
    return mediansInTurn([['-e', '0'], runCommand(program)], rounds);
  });
  printTable(
    `Start-up (median ms of ${rounds})`,
    [
      ['node -e 0', node],
      ['raylab run one-line.ray', raylab],
    ],
    `Ratio: ${judged(figure(raylab / node), raylab / node <= MOST_TIMES_NODE)}. Target: at most ${MOST_TIMES_NODE}.`,
  );
}
