import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { quoting, refuse, type Source } from '../engine/diagnostic.js';
import { JsonDocument } from '../engine/json.js';
import { LIMITS } from '../engine/limits.js';
import type { Catalogue, ModuleSource } from '../engine/rules/assemble.js';
import type { Patch } from '../spec/rule.generated.js';
import { reading, readSource } from './text.js';

const MANIFEST = 'module.rule';

/** The folder that holds package.json and rules/, whether this runs from source or from a bundle. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'rules', 'paper', MANIFEST))) {
    if (dirname(folder) === folder) refuse('missing-file', 'the built-in rules are missing: install raylab again');
    folder = dirname(folder);
  }
  return folder;
}

/** Every rule file under a folder, in path order. */
function ruleFiles(root: string): string[] {
  const files: string[] = [];
  const visited = new Set<string>();
  const folders = [root];
  let entries = 0;
  for (const folder of folders) {
    const real = reading(folder, () => realpathSync(folder));
    if (visited.has(real)) continue;
    visited.add(real);
    for (const entry of reading(folder, () => readdirSync(folder, { withFileTypes: true }))) {
      if (++entries > LIMITS.moduleEntries)
        refuse('limit', `${root} holds more than ${LIMITS.moduleEntries} files and folders`);
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const path = join(folder, entry.name);
      if (entry.isSymbolicLink() ? isFolder(path) : entry.isDirectory()) folders.push(path);
      else if (/\.rule$/i.test(entry.name)) files.push(path);
    }
  }
  const key = (path: string): string => path.replaceAll(sep, '/');
  return files.sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function parseData(source: Source): Patch {
  // JSON.parse does not say at which line a fault is.
  quoting([source], () => new JsonDocument(source));
  return JSON.parse(source.text) as Patch;
}

/** Reads modules from disk, each once, so that a set that is built on itself is seen to be. */
export class ModuleReader {
  private readonly read = new Map<string, ModuleSource>();

  /** `path` is a rule file, a `.json` file of rule data, a folder, a folder's manifest, or `-`. */
  module(path: string): ModuleSource {
    if (basename(path) === MANIFEST && existsSync(path)) return this.module(dirname(path));
    const key = path !== '-' && existsSync(path) && isFolder(path) ? realpathSync(path) : path;
    const module = this.read.get(key) ?? this.readModule(path);
    this.read.set(key, module);
    return module;
  }

  private readModule(path: string): ModuleSource {
    const folder = isFolder(path) ? path : dirname(path);
    const locate = (reference: string): ModuleSource | undefined => {
      const target = isAbsolute(reference) ? reference : join(folder, reference);
      return existsSync(target) ? this.module(target) : undefined;
    };
    if (/\.json$/i.test(path) && folder !== path) return { name: path, data: parseData(readSource(path)), locate };
    const files = isFolder(path) ? ruleFiles(path) : [path];
    if (files.length === 0) refuse('missing-file', `${path} holds no .rule files`);
    return { name: path, files: files.map((file) => readSource(file)), locate };
  }
}

let catalogue: Catalogue | undefined;

/** Every folder under rules/ that has a manifest, by the folder's name. Its files are read when first asked for. */
export function builtinCatalogue(): Catalogue {
  if (catalogue !== undefined) return catalogue;
  const root = packageRoot();
  const all = ruleFiles(join(root, 'rules'));
  const modules = all
    .filter((file) => basename(file) === MANIFEST)
    .map((manifest): ModuleSource => {
      const folder = dirname(manifest);
      let files: Source[] | undefined;
      return {
        name: basename(folder),
        get files(): Source[] {
          return (files ??= all
            .filter((file) => file.startsWith(folder + sep))
            .map((file) => readSource(file, relative(root, file).replaceAll(sep, '/'))));
        },
      };
    });
  return (catalogue = new Map(modules.map((module) => [module.name, module])));
}
