import type { Setup } from '../protocol.js';
import { isSetup } from './setup.js';

const VERSION = 1;
/** A short link can unpack to far more than a page can hold. */
const MOST_BYTES = 2 * 1024 * 1024;

export class BadLink extends Error {}

async function transform(
  bytes: Uint8Array<ArrayBuffer>,
  through: CompressionStream | DecompressionStream,
): Promise<Blob> {
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    if ((size += next.value.length) > MOST_BYTES) throw new BadLink('This link holds more than the limit of 2 MiB.');
    chunks.push(next.value);
  }
  return new Blob(chunks);
}

/** What follows the `#`: the version, then the setup as deflated JSON. Deflate's checksum shows up any damage. */
export async function writeLink(setup: Setup): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(setup));
  if (json.length > MOST_BYTES)
    throw new BadLink('The program and your rules are more than the 2 MiB that a link can hold.');
  const packed = new Uint8Array(await (await transform(json, new CompressionStream('deflate'))).arrayBuffer());
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''));
  return `v${VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export async function readLink(fragment: string): Promise<Setup> {
  const [, version, base64] = /^v(\d+)\.(.*)$/.exec(fragment) ?? ['', String(VERSION), ''];
  if (Number(version) > VERSION) throw new BadLink('This link was made by a newer raylab.');
  try {
    const packed = Uint8Array.from(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), (byte) =>
      byte.charCodeAt(0),
    );
    const setup: unknown = JSON.parse(await (await transform(packed, new DecompressionStream('deflate'))).text());
    if (isSetup(setup)) return setup;
  } catch (error) {
    if (error instanceof BadLink) throw error;
  }
  throw new BadLink('This link is damaged; perhaps it was cut short when it was copied.');
}
