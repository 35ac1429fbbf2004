import { readSource, streamOf, type Chunks } from '../../../../files/chunks.ts';
import { openFile } from '../../../../files/decrypt-file.ts';
import { encryptFile } from '../../../../files/encrypt-file.ts';
import { beginsWith, OWN_HEADER } from '../../../../files/gzip.ts';
import { splitPath } from '../../../../files/paths.ts';
import { listSaveSet, readSaveSet, type SaveSetEntry } from '../../../../files/save-set.ts';
import { packTar } from '../../../../files/tar.ts';
import { chunksOf, type Data } from '../../../../primitives/data.ts';
import { throwIfAborted } from '../../../../protocol/abort.ts';
import { hasCode, messageOf, TinguinError } from '../../../../protocol/errors.ts';
import type { Job, Line, Outcome, PickedFile } from '../job.ts';
import { deleteOriginal } from './delete-original.ts';
import { downloadsOutput, folderOutput, type Output } from './outputs.ts';

type JobOf<Kind> = Extract<Job, { kind: Kind }>;

interface Watcher {
  signal: AbortSignal;
  /** Some more of the input has been read. */
  advance: (path: string, bytes: number) => void;
}

async function* watched(chunks: Chunks, { signal, advance }: Watcher, path?: string): Chunks {
  for await (const chunk of chunks) {
    throwIfAborted(signal);
    if (path !== undefined) advance(path, chunk.length);
    yield chunk;
  }
}

const input = (data: Data, path: string, watcher: Watcher): ReadableStream<Uint8Array> =>
  streamOf(watched(readSource(data), watcher, path));

function failed(source: string, error: unknown): Line {
  return {
    source,
    problem: messageOf(error),
    code: error instanceof TinguinError ? error.code : undefined,
  };
}

/** The result of one file, and the name that `*` stands for. */
async function convert(
  job: JobOf<'encrypt' | 'decrypt'>,
  { path, content }: PickedFile,
  watcher: Watcher,
): Promise<[Chunks, string]> {
  const source = input(content, path, watcher);
  if (job.kind === 'encrypt') {
    const isGzip = job.options.compress || (await beginsWith(readSource(content), OWN_HEADER))[0];
    return [chunksOf(await encryptFile(source, job.options)), content.name + (isGzip ? '.gz' : '')];
  }
  const { plain, wasCompressed } = await openFile(source, job.options);
  return [
    plain,
    content.name.replace(wasCompressed ? /(?<=.)(\.gz)?(\.age)?$/i : /(?<=.)\.age$/i, ''),
  ];
}

async function runOne(
  job: JobOf<'encrypt' | 'decrypt'>,
  file: PickedFile,
  output: Output,
  watcher: Watcher,
): Promise<Line> {
  if (job.destination === 'beside' && !file.parent) {
    throw new TinguinError(
      'unsupported',
      'This browser gives no access to its folder. Save it to Downloads instead.',
    );
  }
  const { folders } = splitPath(file.path);
  const [chunks, stem] = await convert(job, file, watcher);
  const name = job.naming.split('*').join(stem);
  const place = job.destination === 'beside' ? [] : folders;
  const written = await output.write([...place, name].join('/'), watched(chunks, watcher));
  output.keep();
  const line = { source: file.path, written };
  if (job.kind !== 'encrypt' || !job.deleteWith) return line;
  try {
    await deleteOriginal(
      file,
      watched(readSource(await output.read(written)), watcher),
      job.deleteWith,
    );
    return { ...line, isDeleted: true };
  } catch (error) {
    return { ...line, problem: `The original was kept. ${messageOf(error)}` };
  }
}

/** A file that fails stops no other. */
async function runEach(
  job: JobOf<'encrypt' | 'decrypt'>,
  common: Output,
  watcher: Watcher,
): Promise<Outcome> {
  const lines: Line[] = [];
  for (const file of job.files) {
    if (watcher.signal.aborted) break;
    const output = job.destination === 'beside' && file.parent ? folderOutput(file.parent) : common;
    try {
      lines.push(await runOne(job, file, output, watcher));
    } catch (error) {
      await output.undo();
      if (!hasCode(error, 'aborted')) lines.push(failed(file.path, error));
    }
  }
  return { lines, left: job.files.length - lines.length };
}

async function pack(
  { entries, name, options }: JobOf<'pack'>,
  output: Output,
  watcher: Watcher,
): Promise<Outcome> {
  const cipher = await encryptFile(input(packTar(entries), name, watcher), options);
  return { lines: [{ source: name, written: await output.write(name, chunksOf(cipher)) }] };
}

async function restore(
  { set, options, paths }: JobOf<'restore'>,
  output: Output,
  watcher: Watcher,
): Promise<Outcome> {
  const lines: Line[] = [];
  const folders: SaveSetEntry[] = [];
  for await (const entry of readSaveSet(input(set, set.name, watcher), options)) {
    const { path, content, modified, reason } = entry;
    if (!paths.has(path)) continue;
    try {
      if (content) {
        const written = await output.write(path, watched(chunksOf(content), watcher));
        lines.push({ source: path, written: { ...written, modified } });
      } else if (reason) {
        lines.push({ source: path, problem: `Refused. ${reason}` });
      } else {
        await output.makeFolder(path);
        folders.push(entry);
      }
    } catch (error) {
      if (!hasCode(error, 'unsupported')) throw error;
      lines.push(failed(path, error));
    }
  }
  return { lines, folders };
}

/** It never rejects. A save set is made or restored whole, or not at all. */
export async function runJob(job: Job, watcher: Watcher): Promise<Outcome> {
  const output =
    typeof job.destination === 'string' ? downloadsOutput() : folderOutput(job.destination);
  if (job.kind === 'encrypt' || job.kind === 'decrypt') return runEach(job, output, watcher);
  try {
    if (job.kind === 'pack') return await pack(job, output, watcher);
    if (job.kind === 'restore') return await restore(job, output, watcher);
    return {
      lines: [],
      entries: await listSaveSet(input(job.set, job.set.name, watcher), job.options),
    };
  } catch (error) {
    await output.undo();
    if (hasCode(error, 'aborted')) return { lines: [], left: 1 };
    return { lines: [failed(job.kind === 'pack' ? job.name : job.set.name, error)] };
  }
}
