// Packs wscan.vsix for this platform, with the program inside.
//
//   --binary FILE    packs this program in place of a new release build
//   --target NAME    the platform that FILE is for, by VS Code's name, such as darwin-arm64

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

const extension = path.resolve(import.meta.dirname, '..');
const project = path.resolve(extension, '..', '..');

/** @returns {string} the program's path, wherever Cargo is set to put it */
function buildProgram() {
  const args = ['build', '--release', '--locked', '--bin', 'wscan', '--message-format=json-render-diagnostics'];
  const output = execFileSync('cargo', args, { cwd: project, stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: 1e8 });
  const messages = output.toString().trim().split('\n');
  return messages.map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** @returns {string} */
function hostTarget() {
  const system = fs.existsSync('/etc/alpine-release') ? 'alpine' : process.platform;
  return `${system}-${process.arch === 'arm' ? 'armhf' : process.arch}`;
}

/** @returns {Promise<string[]>} the files that went into the bundles */
async function bundle() {
  const common = { absWorkingDir: extension, bundle: true, minify: true, metafile: true, target: 'es2022' };
  const results = await Promise.all([
    build({ ...common, entryPoints: ['src/extension.ts'], outdir: 'dist', platform: 'node', external: ['vscode'] }),
    build({ ...common, entryPoints: ['src/view/main.ts', 'src/view/style.css'], outdir: 'dist/view' }),
  ]);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/**
 * The licences of the bundled packages ask to be passed on.
 * @param {string[]} inputs
 */
function writeLicences(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const texts = [project, ...[...packages].map((folder) => path.join(extension, folder))].flatMap((folder) => {
    const owner = folder === project ? 'wscan' : path.basename(folder);
    const files = fs.readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    return files.map((name) => `== ${owner}\n\n${fs.readFileSync(path.join(folder, name), 'utf8')}`);
  });
  fs.writeFileSync(path.join(extension, 'dist', 'LICENSES.txt'), texts.join('\n'));
}

const { values } = parseArgs({ options: { binary: { type: 'string' }, target: { type: 'string' } } });
if (values.target && !values.binary) throw new Error('--target needs --binary, the program for that platform');
const target = values.target ?? hostTarget();
// npm runs a script in the package's folder, and notes in INIT_CWD where the user is.
const program = values.binary ? path.resolve(process.env.INIT_CWD ?? '.', values.binary) : buildProgram();

for (const folder of ['bin', 'dist']) fs.rmSync(path.join(extension, folder), { recursive: true, force: true });
const packed = path.join(extension, 'bin', target.startsWith('win32') ? 'wscan.exe' : 'wscan');
fs.cpSync(program, packed, { dereference: true });
fs.chmodSync(packed, 0o755);
writeLicences(await bundle());
await createVSIX({
  cwd: extension,
  packagePath: path.join(extension, 'wscan.vsix'),
  target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
