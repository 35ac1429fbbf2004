import { useState, type ReactNode } from 'react';
import { TinguinError } from '../../../protocol/errors.ts';
import {
  DEFAULT_EXPANSION_BYTES,
  formatBytes,
  GiB,
  MAX_DOWNLOAD_BYTES,
} from '../../../protocol/limits.ts';
import { Input, Select } from '../parts/fields.tsx';
import type { Destination, Picked } from './job.ts';
import { askForWriting, chooseFolder, hasFolderAccess } from './pick.ts';

type Place = 'downloads' | 'folder' | 'beside';

const LIMIT = formatBytes(MAX_DOWNLOAD_BYTES);

interface DestinationChoice {
  place: Place;
  /** It may open the browser's picker, so it comes first after a click. */
  choose: () => Promise<Destination>;
  field: ReactNode;
}

/**
 * @param bytes About how large the results will be.
 * @param files Those that the results may lie beside.
 */
export function useDestination(bytes: number, files: readonly Picked[] = []): DestinationChoice {
  const [wish, setWish] = useState<Place>();
  const mayLieBeside = files.some(({ parent }) => parent);
  const isLarge = bytes > MAX_DOWNLOAD_BYTES;
  const usual = isLarge && hasFolderAccess() ? 'folder' : 'downloads';
  const place =
    wish === 'beside' && !mayLieBeside ? usual : (wish ?? (mayLieBeside ? 'beside' : usual));

  async function choose(): Promise<Destination> {
    if (place === 'beside') return askForWriting(files).then(() => place);
    if (place === 'downloads' && isLarge) {
      const advice = hasFolderAccess()
        ? 'Save to a folder.'
        : 'Choose less, or use Chrome, Edge or the age program.';
      throw new TinguinError(
        'too-large',
        `This is over the limit of ${LIMIT} for downloads. ${advice}`,
      );
    }
    const chosen = place === 'folder' ? await chooseFolder('readwrite') : place;
    if (chosen) return chosen;
    throw new TinguinError('declined', 'No folder was chosen.');
  }

  const field = (
    <Select<Place>
      label="Save to"
      value={place}
      onChange={setWish}
      options={{
        beside: mayLieBeside && 'Beside the originals',
        folder: hasFolderAccess() && 'A folder that I choose',
        downloads: 'Downloads',
      }}
      hint={
        place === 'downloads'
          ? `Downloads are held in memory first, so they can be up to ${LIMIT} in all.`
          : 'Any size. No file is overwritten: a taken name gets a number.'
      }
    />
  );
  return { place, choose, field };
}

/** The limit on what compressed content may grow to, and the field that raises it. */
export function useExpansionLimit(): [maxBytes: () => number, field: ReactNode] {
  const [text, setText] = useState(String(DEFAULT_EXPANSION_BYTES / GiB));
  function maxBytes(): number {
    if (Number(text) > 0) return Math.ceil(Number(text) * GiB);
    throw new Error('The expansion limit must be a number above 0.');
  }
  const hint = 'A small compressed file can grow to fill a disk. The work stops at this size.';
  return [
    maxBytes,
    <Input
      key="limit"
      label="Expansion limit, in GiB"
      type="number"
      min={0}
      hint={hint}
      value={text}
      onChange={setText}
    />,
  ];
}
