import { createRequire } from 'node:module';
import { OLDEST } from './browsers.js';

/** @type {import('@mdn/browser-compat-data').CompatData} */
const data = createRequire(import.meta.url)('@mdn/browser-compat-data');

/**
 * @param {import('@mdn/browser-compat-data').Identifier} feature
 * @returns {boolean} Whether one of the oldest browsers lacks it.
 */
function isNewer({ __compat }) {
  return Object.entries(OLDEST).some(([browser, oldest]) => {
    const support = [__compat?.support[/** @type {'safari'} */ (browser)] ?? []].flat();
    const since = support.filter(
      (each) =>
        !each.flags && !each.prefix && (!each.version_removed || each.partial_implementation),
    );
    const versions = since.map(({ version_added }) =>
      Number.parseFloat(String(version_added).replace('≤', '')),
    );
    return __compat && !versions.some((version) => version <= Number(oldest));
  });
}

/**
 * @param {object} feature
 * @returns {[string, import('@mdn/browser-compat-data').Identifier][]}
 */
function partsOf(feature) {
  return Object.entries(feature).filter(([name]) => name !== '__compat');
}

/**
 * By MDN's data: the globals, and the members of other globals, that one of the oldest browsers lacks.
 *
 * @returns {{ globals: string[], members: [object: string, member: string][] }}
 */
export function newerApis() {
  const all = partsOf(data.api).concat(partsOf(data.javascript.builtins ?? {}));
  return {
    globals: all.filter(([, feature]) => isNewer(feature)).map(([name]) => name),
    members: all
      .filter(([, feature]) => !isNewer(feature))
      .flatMap(([object, feature]) =>
        partsOf(feature)
          .filter(([, each]) => isNewer(each))
          .map(
            ([member]) =>
              /** @type {[string, string]} */ ([object, member.replace(/_static$/, '')]),
          ),
      ),
  };
}
