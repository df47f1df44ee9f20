import type { Site } from '../../library/site.js';
import { button, h } from './dom.js';
import { BadLink, readLink, writeLink } from './link.js';
import { dismiss, notify } from './notices.js';
import { browserShelf } from './storage.js';
import { Workspace } from './workspace.js';

const pageAddress = (): string => location.href.split('#')[0];

function complain(error: unknown, consequence = ''): void {
  if (!(error instanceof BadLink)) throw error;
  notify('bad link', 'warning', error.message + consequence);
}

/** The workspace of the link in the address or, without one that can be read, the visitor's own. */
export async function openWorkspace(site: Site): Promise<Workspace> {
  const fragment = location.hash.slice(1);
  dismiss('bad link');
  try {
    if (fragment !== '') return new Workspace(site, browserShelf, { fragment, setup: await readLink(fragment) });
  } catch (error) {
    complain(error, ' Your own work is shown instead, unchanged.');
  }
  return new Workspace(site, browserShelf);
}

export function showOrigin({ link, isEdited }: Workspace, discard: () => void): void {
  if (link === undefined) {
    dismiss('origin');
    return;
  }
  notify(
    'origin',
    'info',
    `This came from a link${isEdited ? ', and you have changed it' : ''}. Your own work is kept apart.`,
    isEdited && button('.small', {}, discard, 'Discard my changes to it'),
    button('.small', {}, () => (location.hash = ''), 'Back to my own work'),
  );
}

export async function share({ setup }: Workspace): Promise<void> {
  try {
    const address = `${pageAddress()}#${await writeLink(setup)}`;
    // Outside HTTPS and loopback there is no clipboard, and a browser may deny it anywhere.
    const isCopied = await (async () => navigator.clipboard.writeText(address))().then(
      () => true,
      () => false,
    );
    const field = h('input', { readonly: true, value: address, 'aria-label': 'Link' }) as HTMLInputElement;
    notify(
      'share',
      'info',
      `${isCopied ? 'Copied. The link' : 'Copy this link. It'} holds the program, your rules and the settings.`,
      field,
    );
    field.select();
  } catch (error) {
    complain(error);
  }
}
