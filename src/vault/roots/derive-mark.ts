import { hkdf } from '../../primitives/hkdf.ts';
import type { SecurityMark } from '../../protocol/mark.ts';
import type { RootSecret } from './derive.ts';

const ADJECTIVES = `Agile Alert Amiable Bold Brave Breezy Bright Brisk Busy Calm Candid Careful
  Cheery Clever Cosy Curious Dapper Daring Deft Dreamy Eager Early Fancy Fluffy
  Frosty Gentle Glad Grand Handy Happy Hardy Humble Jolly Keen Kind Lively Lofty
  Loyal Lucky Mellow Merry Mighty Misty Modest Nimble Noble Patient Plucky
  Polite Proud Quick Quiet Rapid Rustic Shiny Sleepy Snowy Steady Sturdy Sunny
  Swift Tidy Wise Witty`.split(/\s+/);

const NOUNS = `acorn anchor badger balloon banjo beacon beaver bicycle bison canoe castle
  cello comet compass cricket dolphin falcon ferry fiddle finch gecko glacier
  harbour heron island kayak kettle kite koala ladder lantern lemur llama maple
  meadow meteor mitten otter owl panda parrot pebble pelican piano pillow puffin
  rabbit raven river robin rocket sparrow teapot tiger trumpet tulip turtle
  violin wagon walnut walrus whale willow zebra`.split(/\s+/);

/** Red is for warnings. */
export const CALM_COLOURS = ['orange', 'olive', 'green', 'teal', 'blue', 'purple', 'pink'] as const;

export async function deriveMark(root: RootSecret): Promise<SecurityMark> {
  const drawn = new DataView((await hkdf(root, 'tinguin/mark', { bits: 96 })).buffer);
  const pick = <T>(list: readonly T[], at: number): T =>
    list[drawn.getUint32(at) % list.length] as T;
  return { phrase: `${pick(ADJECTIVES, 0)} ${pick(NOUNS, 4)}`, colour: pick(CALM_COLOURS, 8) };
}
