import type { Template } from '../certificates/ca-messages.ts';
import type { NameParts } from '../certificates/x509/names.ts';
import type { CertificateType } from '../certificates/x509/profile.ts';
import { isTrustworthyOrigin } from '../protocol/origin.ts';
import { invalidField } from '../protocol/schema.ts';
import { visibleLine } from '../protocol/text/visible-text.ts';

export type Fields = Record<string, string>;

interface Question {
  label: string;
  hint?: string;
  mustInput?: true;
  /** What a valid answer is, where not any short line will do. */
  rule?: [fits: (text: string) => boolean, problem: string];
}

/** X.520's bound on a common name. */
const MAX_CHARACTERS = 64;

const country: Question = {
  label: 'Country',
  hint: 'Two letters, such as DE',
  rule: [(text) => /^[A-Z]{2}$/.test(text), 'must be two letters, such as DE'],
};
const organization: Question = { label: 'Organization' };

/** Only the operator can use `authority`. */
const FORMS: Record<string, { title: string; questions: Record<string, Question> }> = {
  person: {
    title: 'Register as a person',
    questions: {
      name: { label: 'Full name', mustInput: true },
      email: {
        label: 'Mail address',
        rule: [
          (text) => /^[\w.+'-]+@[a-z\d-]+(\.[a-z\d-]+)+$/i.test(text),
          'must be a mail address in ASCII',
        ],
      },
      organization,
      title: { label: 'Job title' },
      country,
    },
  },
  site: {
    title: 'Register a site',
    questions: {
      name: { label: "The site's name", mustInput: true },
      origin: {
        label: 'Origin',
        hint: 'Such as https://shop.example',
        mustInput: true,
        rule: [
          (text) => isTrustworthyOrigin(text) && new URL(text).origin === text,
          'must be an HTTPS origin with no path',
        ],
      },
      organization,
      country,
    },
  },
  authority: {
    title: 'Register an authority',
    questions: { name: { label: 'Name', mustInput: true } },
  },
};

export function templateOf(kind: Template['kind'], serialNo: string): Template {
  const { title = '', questions = {} } = FORMS[kind] ?? {};
  const views = Object.entries(questions).map(([name, { label, hint, mustInput }]) => ({
    type: 'EditField' as const,
    name,
    label,
    hint,
    mustInput,
  }));
  return {
    serialNo,
    kind,
    title,
    views: [{ type: 'Text', text: 'Anyone can look up what a certificate says.' }, ...views],
  };
}

/** The answers, tidied, without the empty ones. What could deceive the operator's eye is refused. */
export function checkFields(kind: string, given: Fields): Fields {
  const questions = FORMS[kind]?.questions ?? {};
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(questions, name));
  if (unknown !== undefined) throw invalidField(unknown.slice(0, 40), `is not asked of a ${kind}`);
  const answers = Object.entries(questions).flatMap(([name, { label, mustInput, rule }]) => {
    const tidy = (given[name] ?? '').toWellFormed().normalize().trim().replace(/ +/g, ' ');
    const text = name === 'country' ? tidy.toUpperCase() : tidy;
    if (text === '' && mustInput) throw invalidField(label, 'is missing');
    if (text === '') return [];
    const max = rule ? 254 : MAX_CHARACTERS;
    if (Array.from(text).length > max) throw invalidField(label, `is over ${max} characters`);
    if (visibleLine(text) !== text || /\p{Cc}/u.test(text))
      throw invalidField(label, 'holds an invisible character');
    if (rule && !rule[0](text)) throw invalidField(label, rule[1]);
    return [[name, text] as const];
  });
  return Object.fromEntries(answers);
}

/** What a certificate of a type discloses. The registration's serial tells namesakes apart. */
export function subjectOf(
  kind: string,
  serialNumber: string,
  fields: Fields,
  type: CertificateType,
): NameParts {
  const { name, email, ...attributes }: NameParts = fields;
  if (kind === 'authority') return { name };
  if (
    type === 'attribute' &&
    !attributes.organization &&
    !attributes.title &&
    !attributes.country
  ) {
    throw invalidField(
      'type',
      'cannot be attribute: the registration has no organization, title or country',
    );
  }
  return {
    key: { name, serialNumber },
    attribute: { ...attributes, serialNumber },
    hybrid: { name, email, ...attributes, serialNumber },
  }[type];
}
