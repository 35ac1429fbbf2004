import { partsOf, textOf } from './values.ts';

/** A way to write numbers, in the terms of CSS Counter Styles 3. */
export interface CounterStyle {
  system: string;
  symbols: string[];
  /** Of an additive system: the worth of each symbol, falling. */
  weights?: number[];
  /** Of a fixed system: the number of its first symbol. */
  first?: number;
  /** Larger numbers are written in digits. */
  max?: number;
  pad?: [width: number, symbol: string];
  prefix?: string;
  suffix?: string;
}

const from = (first: number, length: number): string[] =>
  Array.from({ length }, (_, i) => String.fromCodePoint(first + i));
const digits = (zero: number): CounterStyle => ({ system: 'numeric', symbols: from(zero, 10) });
const letters = (symbols: string[]): CounterStyle => ({ system: 'alphabetic', symbols });
const kana = (row: string): CounterStyle => ({ ...letters(Array.from(row)), suffix: '、' });
const roman = (symbols: string): CounterStyle => ({
  system: 'additive',
  symbols: symbols.split(' '),
  weights: [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1],
  max: 3999,
});

const DECIMAL = digits(0x30);
const BULLET: CounterStyle = { system: 'cyclic', symbols: ['•'], suffix: ' ' };
const HIRAGANA =
  'あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん';
const IROHA =
  'いろはにほへとちりぬるをわかよたれそつねならむうゐのおくやまけふこえてあさきゆめみしゑひもせす';
const asKatakana = (row: string): string =>
  row.replace(/./g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x60));

const ZEROS = {
  'arabic-indic': 0x660,
  persian: 0x6f0,
  urdu: 0x6f0,
  devanagari: 0x966,
  bengali: 0x9e6,
  gurmukhi: 0xa66,
  gujarati: 0xae6,
  oriya: 0xb66,
  tamil: 0xbe6,
  telugu: 0xc66,
  kannada: 0xce6,
  malayalam: 0xd66,
  thai: 0xe50,
  lao: 0xed0,
  tibetan: 0xf20,
  myanmar: 0x1040,
  khmer: 0x17e0,
  cambodian: 0x17e0,
  mongolian: 0x1810,
};

const PREDEFINED = new Map(
  Object.entries<CounterStyle>({
    decimal: DECIMAL,
    'decimal-leading-zero': { ...DECIMAL, pad: [2, '0'] },
    'lower-alpha': letters(from(0x61, 26)),
    'lower-latin': letters(from(0x61, 26)),
    'upper-alpha': letters(from(0x41, 26)),
    'upper-latin': letters(from(0x41, 26)),
    'lower-greek': letters(from(0x3b1, 25).filter((letter) => letter !== 'ς')),
    'lower-roman': roman('m cm d cd c xc l xl x ix v iv i'),
    'upper-roman': roman('M CM D CD C XC L XL X IX V IV I'),
    hebrew: {
      system: 'additive',
      symbols: 'ת ש ר ק צ פ ע ס נ מ ל כ יט יח יז טז טו י ט ח ז ו ה ד ג ב א'.split(' '),
      weights: [
        400, 300, 200, 100, 90, 80, 70, 60, 50, 40, 30, 20, 19, 18, 17, 16, 15, 10, 9, 8, 7, 6, 5,
        4, 3, 2, 1,
      ],
      max: 999,
    },
    'cjk-decimal': { system: 'numeric', symbols: Array.from('〇一二三四五六七八九'), suffix: '、' },
    hiragana: kana(HIRAGANA),
    katakana: kana(asKatakana(HIRAGANA)),
    'hiragana-iroha': kana(IROHA),
    'katakana-iroha': kana(asKatakana(IROHA)),
    ...Object.fromEntries(Object.entries(ZEROS).map(([name, zero]) => [name, digits(zero)])),
    // A bullet's shape carries no meaning, so all shapes are shown alike.
    ...Object.fromEntries(
      ['disc', 'circle', 'square', 'disclosure-open', 'disclosure-closed'].map((name) => [
        name,
        BULLET,
      ]),
    ),
  }),
);

/** Styles that browsers know and this file does not. Any other unknown name means digits. */
const UNSUPPORTED =
  /armenian$|^(georgian|cjk-|japanese-|korean-|(simp|trad)-chinese-|hangul|ethiopic-|symbols\()/;

type Rules = ReadonlyMap<string, CSSCounterStyleRule>;

function fromRule(rule: CSSCounterStyleRule, others: Rules): CounterStyle | undefined {
  const [system = 'symbolic', detail] = partsOf(rule.system);
  const pairs = partsOf(rule.additiveSymbols);
  const [width, padding] = partsOf(rule.pad);
  const base =
    system === 'extends'
      ? findCounterStyle(detail ?? '', others)
      : {
          system,
          first: Number(detail ?? 1),
          symbols: (system === 'additive'
            ? pairs.filter((_, i) => i % 2)
            : partsOf(rule.symbols)
          ).map(textOf),
          weights: pairs.filter((_, i) => i % 2 === 0).map(Number),
        };
  if (!base || rule.range || rule.fallback || rule.negative) return undefined;
  return {
    ...base,
    ...(rule.prefix && { prefix: textOf(rule.prefix) }),
    ...(rule.suffix && { suffix: textOf(rule.suffix) }),
    ...(padding && { pad: [Math.min(Number(width), 32), textOf(padding)] }),
  };
}

/** Undefined for a style whose numbers would come out wrong. */
export function findCounterStyle(name: string, rules: Rules): CounterStyle | undefined {
  const rule = rules.get(name);
  if (rule) return fromRule(rule, new Map([...rules].filter(([other]) => other !== name)));
  return PREDEFINED.get(name) ?? (UNSUPPORTED.test(name) ? undefined : DECIMAL);
}

/** No browser repeats a symbol further. */
const MAX_SYMBOLS = 120;

function inPlaces(n: number, symbols: readonly string[], lowest: 0 | 1): string[] {
  const written: string[] = [];
  for (
    let left = n;
    written.length === 0 || left > 0;
    left = Math.floor((left - lowest) / symbols.length)
  )
    written.unshift(symbols[(left - lowest) % symbols.length] ?? '');
  return written;
}

function added(n: number, { symbols, weights = [] }: CounterStyle): string[] | undefined {
  const written: string[] = [];
  let left = n;
  for (const [i, weight] of weights.entries()) {
    for (; weight > 0 && left >= weight && written.length < MAX_SYMBOLS; left -= weight)
      written.push(symbols[i] ?? '');
  }
  return left === 0 ? written : undefined;
}

/** Undefined for a number that the style cannot write. */
function symbolsFor(n: number, style: CounterStyle): string[] | undefined {
  const { system, symbols, first = 1, max = Infinity } = style;
  const inTurn = symbols.at((n - 1) % symbols.length) ?? '';
  if (system === 'cyclic') return [inTurn];
  if (system === 'fixed')
    return n >= first && n - first < symbols.length
      ? symbols.slice(n - first, n - first + 1)
      : undefined;
  if (system === 'numeric' && symbols.length > 1)
    return [...(n < 0 ? ['-'] : []), ...inPlaces(Math.abs(n), symbols, 0)];
  if (n < 1 || n > max) return undefined;
  if (system === 'alphabetic' && symbols.length > 1) return inPlaces(n, symbols, 1);
  if (system === 'additive') return added(n, style);
  const times = Math.ceil(n / symbols.length);
  return times > MAX_SYMBOLS ? undefined : Array<string>(times).fill(inTurn);
}

export function writeNumber(n: number, style: CounterStyle = DECIMAL): string {
  const written = symbolsFor(n, style);
  if (!written) return String(n);
  const [width, padding] = style.pad ?? [0, ''];
  return padding.repeat(Math.max(0, width - written.length)) + written.join('');
}

/** The same, with what stands around the number in a list. */
export function writeMarker(n: number, style: CounterStyle = DECIMAL): string {
  return `${style.prefix ?? ''}${writeNumber(n, style)}${style.suffix ?? '. '}`;
}
