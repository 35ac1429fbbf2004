// Checks that each relative link and #anchor in the tracked Markdown files leads somewhere. Links
// to other sites are not followed.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import Slugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { fail } from './run.js';

const markdown = new MarkdownIt({ html: true });

/**
 * @param {string} file
 * @returns {{ links: string[], anchors: Set<string> }} A heading's anchor is the one GitHub gives it.
 */
function readPage(file) {
  const blocks = markdown.parse(readFileSync(file, 'utf8'), {});
  const tokens = blocks.flatMap((block) => block.children ?? [block]);
  const html = tokens
    .filter(({ type }) => type.startsWith('html_'))
    .map(({ content }) => content.replace(/<!--.*?-->/gs, ''))
    .join('');
  const inHtml = (/** @type {string} */ attribute) =>
    [...html.matchAll(new RegExp(`\\s(?:${attribute})=(["'])(.*?)\\1`, 'g'))].map(
      (match) => match[2] ?? '',
    );

  const slugger = new Slugger();
  const headings = blocks
    .filter((_, i) => blocks[i - 1]?.type === 'heading_open')
    .map(({ children }) => (children ?? []).filter(({ type }) => /^(text|code_inline)$/.test(type)))
    .map((words) => slugger.slug(words.map(({ content }) => content).join('')));
  const links = tokens.flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []);
  return {
    links: [...links.map(String), ...inHtml('href|src')],
    anchors: new Set([...headings, ...inHtml('id|name')]),
  };
}

const tracked = execFileSync('git', ['ls-files', '-z'], { encoding: 'utf8' })
  .split('\0')
  .filter((file) => existsSync(file));
const pages = new Map(
  tracked.filter((file) => file.endsWith('.md')).map((file) => [file, readPage(file)]),
);

/**
 * @param {string} file The page that has the link.
 * @param {string} link
 * @returns {string | undefined} What is wrong with the link, if anything.
 */
function faultOf(file, link) {
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(link)) return undefined;
  const [path, anchor] = link
    .replace(/^([^#?]*)\?[^#]*/, '$1')
    .split('#')
    .map((part) => unescape(part));
  const folder = path?.startsWith('/') ? '.' : posix.dirname(file);
  const target = path ? posix.join(folder, path).replace(/\/$/, '') : file;
  if (target !== '.' && !tracked.some((each) => `${each}/`.startsWith(`${target}/`)))
    return 'leads to no file or folder that git tracks';
  if (anchor && pages.get(target)?.anchors.has(anchor) === false)
    return `names no heading in ${target}`;
  return undefined;
}

const faults = [...pages].flatMap(([file, { links }]) =>
  links.flatMap((link) => {
    const fault = faultOf(file, link);
    return fault ? [`${file}: ${link} ${fault}`] : [];
  }),
);
if (faults.length > 0) fail(faults.join('\n'));
