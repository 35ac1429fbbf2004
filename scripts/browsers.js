/** The oldest browsers that TINGUIN works in. The build, the linter and `index.html` all follow this. */
export const OLDEST = { chrome: '111', firefox: '121', safari: '16.4' };
