import type { Site } from '../../library/site.js';
import { App } from './app.js';
import { byId } from './dom.js';
import { openWorkspace } from './sharing.js';
import { browserShelf } from './storage.js';

/** JSON, set by site.js. */
declare const raylabSite: string;

function offerThemes(): void {
  const picker = byId('theme', HTMLSelectElement);
  const apply = (): void => void (document.documentElement.dataset.theme = picker.value);
  const saved = browserShelf.read('theme');
  picker.value = saved === 'light' || saved === 'dark' ? saved : '';
  apply();
  picker.addEventListener('change', () => {
    apply();
    browserShelf.write('theme', picker.value);
  });
}

async function start(site: Site): Promise<void> {
  const app = new App(site, await openWorkspace(site));
  addEventListener('hashchange', () => void openWorkspace(site).then((workspace) => app.open(workspace)));
}

offerThemes();
void start(JSON.parse(raylabSite) as Site);
