// Finds the wscan program.

import { accessSync, constants, statSync } from 'node:fs';
import * as path from 'node:path';

export interface Places {
  /** The setting `wscan.server.path`. */
  setting: string;
  extension: string;
  home: string;
  /** The value of PATH. */
  searchPath: string;
  /** What a relative setting starts from. Absent in an untrusted workspace, whose files must never run. */
  workspace: string | undefined;
}

const SUFFIX = process.platform === 'win32' ? '.exe' : '';

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function candidates({ setting, extension, home, searchPath, workspace }: Places): string[] {
  const onPath = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  if (setting === '') {
    // An editor that was started from the desktop often lacks Cargo's folder on its PATH.
    const folders = [path.join(extension, 'bin'), ...onPath, path.join(home, '.cargo', 'bin')];
    return folders.map((folder) => path.join(folder, 'wscan'));
  }
  if (path.isAbsolute(setting)) return [setting];
  if (/^~[/\\]/.test(setting)) return [path.join(home, setting.slice(2))];
  if (path.basename(setting) === setting) return onPath.map((folder) => path.join(folder, setting));
  return workspace === undefined ? [] : [path.resolve(workspace, setting)];
}

/** A setting that names no program is an error: running another version in its place would mislead. */
export function findBinary(places: Places): string | undefined {
  return candidates(places)
    .map((file) => (file.toLowerCase().endsWith(SUFFIX) ? file : file + SUFFIX))
    .find(isProgram);
}
