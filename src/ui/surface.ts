import type { CSSProperties } from 'react';

interface Surface {
  'data-tinted'?: '';
  'data-image'?: string;
  style?: CSSProperties;
}

function isColour(value: string): boolean {
  return (globalThis as { CSS?: Partial<typeof CSS> }).CSS?.supports?.('color', value) ?? true;
}

/** Props that paint an element. The style sheet then picks black or white for the text on it. */
export function surface(colour: string | null | undefined, image?: string | null): Surface {
  const tint = colour && isColour(colour) ? colour : undefined;
  const own = image?.startsWith('data:') ? image : undefined;
  return {
    ...(tint && { 'data-tinted': '' }),
    ...(image && { 'data-image': own ? 'own' : image }),
    style: { '--tg-tint': tint, backgroundImage: own && `url("${own}")` } as CSSProperties,
  };
}
