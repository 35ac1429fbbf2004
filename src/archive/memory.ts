import type { Archive } from './archive.ts';

/** An archive that lasts as long as the program, for tests and servers. */
export function createMemoryArchive(initial: Record<string, string> = {}): Archive {
  const records = new Map(Object.entries(initial));
  const members = new Set<(news: string) => void>();
  return {
    join(hear) {
      members.add(hear);
      return (news) => {
        for (const member of members) if (member !== hear) member(news);
      };
    },
    get: (id) => Promise.resolve(records.get(id)),
    list: (prefix) =>
      Promise.resolve(
        [...records].filter(([id]) => id.startsWith(prefix)).sort(([a], [b]) => (a < b ? -1 : 1)),
      ),
    commit(writes, expected = new Map()) {
      const unchanged = [...expected].every(([id, text]) => records.get(id) === text);
      if (!unchanged) return Promise.resolve(false);
      for (const [id, text] of writes) {
        if (text === undefined) records.delete(id);
        else records.set(id, text);
      }
      return Promise.resolve(true);
    },
  };
}
