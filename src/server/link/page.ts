import { html, raw } from 'hono/html';
import script from 'virtual:link-page';
import { utf8 } from '../../protocol/bytes.ts';
import { directionOf } from '../../protocol/language/languages.ts';
import type { LinkPageData } from '../../protocol/link-page.ts';
import { onScreen } from '../../protocol/payment/on-screen.ts';
import { headlineOf } from '../../protocol/payment/payment-words.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';
import type { Site } from '../site.ts';
import style from './page.css?raw';
import { type Closure, type LinkWords } from './words.ts';

/** Every value in such a template is escaped, unless it is a template itself. */
type Html = ReturnType<typeof html>;

/** The address holds the token, so nothing may keep it or pass it on. */
export const PRIVATE = {
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'X-Robots-Tag': 'noindex',
};

async function sourceOf(code: string): Promise<string> {
  return `'sha256-${btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest('SHA-256', utf8(code)))))}'`;
}

async function policy(): Promise<string> {
  return [
    "default-src 'none'",
    `script-src ${await sourceOf(script)}`,
    `style-src ${await sourceOf(style)}`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
}

async function respond(
  { origin }: Site,
  { language }: LinkWords,
  status: number,
  title: string,
  content: Html,
): Promise<Response> {
  const page = await html`<!doctype html>
    <html lang="${language}" dir="${directionOf(language)}">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${title}</title>
      <link rel="icon" href="data:," />
      ${raw(`<style>${style}</style>`)}
      <main>
        <header dir="ltr" translate="no">${new URL(origin).host}</header>
        <h1>${title}</h1>
        ${content}
      </main>
    </html>`;
  const headers = {
    ...PRIVATE,
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Security-Policy': await policy(),
    'X-Frame-Options': 'DENY',
  };
  return new Response(String(page), { status, headers });
}

/**
 * The amount is shown only for a plain payment. A first payment or a ceiling could be mistaken for
 * the whole.
 */
function subjectOf(request: TinguinRequest, language: string): Html {
  if (request.type !== 'payment') return html`<bdi>${visibleLine(request.title)}</bdi>`;
  const { payee, total } = headlineOf(request);
  const isPlain = !request.recurring && !request.amount.upTo;
  return html`<bdi>${payee}</bdi
    >${isPlain ? html` <bdi class="amount" dir="ltr">${onScreen(total, language)}</bdi>` : ''}`;
}

export function requestPage(
  site: Site,
  words: LinkWords,
  request: TinguinRequest,
  needsLogIn: boolean,
): Promise<Response> {
  const data: LinkPageData = { tinguinUrl: site.tinguinUrl, request, words: words.script };
  return respond(
    site,
    words,
    200,
    words.asks[request.type],
    html`<p class="subject" translate="no">${subjectOf(request, words.language)}</p>
      <button type="button" disabled data-link="${JSON.stringify(data)}">${words.review}</button>
      <p role="status">${needsLogIn ? words.script.logIn : ''}</p>
      <noscript>${words.needsScript}</noscript>
      <small>${words.about}</small>
      ${raw(`<script type="module">${script}</script>`)}`,
  );
}

/** It says nothing of the request itself. */
export function closedPage(
  site: Site,
  words: LinkWords,
  closure: Closure,
  status: number = 200,
): Promise<Response> {
  const [title, text] = words.closures[closure];
  return respond(site, words, status, title, html`<p>${text}</p>`);
}
