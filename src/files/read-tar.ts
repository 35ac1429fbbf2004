// The tar libraries that run in browsers lose the bytes of a pax name that is not UTF-8, and lose their
// place after a GNU sparse map. modern-tar also reports every unknown type as a file.
import { ByteReader } from './byte-reader.ts';
import type { Chunks } from './chunks.ts';
import {
  BLOCK_BYTES,
  byteText,
  decodeName,
  parseHeader,
  paxRecords,
  untilNul,
  type RawHeader,
} from './tar-header.ts';

export interface TarEntry {
  name: string;
  type: 'file' | 'folder' | 'link' | 'sparse' | 'other';
  size: number;
  modified: Date | undefined;
  /** It can be read until the next entry is asked for. */
  body: Chunks;
}

/** What the headers before an entry say of it, by pax's keys. */
type Overrides = Map<string, string>;

const MAX_METADATA_BYTES = 8 * 1024 * 1024;
const USED_KEYS = /^(path|size|mtime|GNU\.sparse\.(name|size|realsize|major|map|numblocks))$/;

/** pax's own and global records, and GNU's long name and long link target. */
const METADATA_FLAGS = 'xgLK';
/** Links, devices, folders and pipes have no content, whatever their size says. */
const BODILESS_FLAGS = '123456';
/** `7` is a contiguous file, and `D` is a folder in GNU's incremental archives. */
const TYPES: Partial<Record<string, TarEntry['type']>> = {
  0: 'file',
  7: 'file',
  5: 'folder',
  D: 'folder',
  1: 'link',
  2: 'link',
  S: 'sparse',
};

const isZero = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);
const padded = (size: number): number => Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;

function checkedSize(size: number, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(size) && size >= 0 && size <= max) return size;
  throw new Error("An entry's size is out of range.");
}

async function readMetadata(reader: ByteReader, header: RawHeader, into: Overrides): Promise<void> {
  const size = checkedSize(header.size, MAX_METADATA_BYTES);
  const text = byteText(await reader.read(padded(size))).slice(0, size);
  if (header.flag === 'L') into.set('path', untilNul(text));
  else if (header.flag !== 'K')
    for (const [key, value] of paxRecords(text)) if (USED_KEYS.test(key)) into.set(key, value);
}

/** A GNU map of more than four parts goes on in blocks that the entry's size does not count. */
async function skipSparseMap(reader: ByteReader, header: Uint8Array): Promise<void> {
  for (let goesOn = header[482]; goesOn;) goesOn = (await reader.read(BLOCK_BYTES))[504];
}

function describe(header: RawHeader, overrides: Overrides): Omit<TarEntry, 'body'> {
  const name = decodeName(overrides.get('GNU.sparse.name') ?? overrides.get('path') ?? header.name);
  const isSparse = [...overrides.keys()].some((key) => key.startsWith('GNU.sparse.'));
  const type = isSparse ? 'sparse' : (TYPES[header.flag] ?? 'other');
  const modified = new Date(1000 * Number(overrides.get('mtime') ?? header.mtime));
  const size = Number(overrides.get('size') ?? header.size);
  return {
    name,
    type: type === 'file' && name.endsWith('/') ? 'folder' : type,
    size: BODILESS_FLAGS.includes(header.flag) ? 0 : checkedSize(size),
    modified: Number.isNaN(modified.getTime()) ? undefined : modified,
  };
}

/** Reads to the end of the source, so that its last error is seen too. */
async function readEnding(reader: ByteReader): Promise<void> {
  let isClean = isZero(await reader.read(BLOCK_BYTES));
  for await (const piece of reader.until(Infinity)) if (!(isClean &&= isZero(piece))) break;
  if (!isClean) throw new Error('There is data after the end of the archive.');
}

export async function* readTar(chunks: Chunks): AsyncGenerator<TarEntry, undefined> {
  const reader = new ByteReader(chunks);
  const global: Overrides = new Map();
  const own: Overrides = new Map();
  try {
    for (;;) {
      const block = await reader.read(BLOCK_BYTES);
      if (isZero(block)) break;
      const header = parseHeader(block);
      if (METADATA_FLAGS.includes(header.flag)) {
        await readMetadata(reader, header, header.flag === 'g' ? global : own);
        continue;
      }
      if (header.flag === 'S') await skipSparseMap(reader, block);
      const entry = describe(header, new Map([...global, ...own].filter(([, value]) => value)));
      own.clear();
      const start = reader.position;
      const body = reader.until(start + entry.size);
      yield { ...entry, size: entry.type === 'folder' ? 0 : entry.size, body };
      await body.return(undefined);
      await reader.skipTo(start + padded(entry.size));
    }
    await readEnding(reader);
  } finally {
    chunks.return(undefined).catch(() => undefined);
  }
}
