import type { TinguinRequest } from '../../../protocol/request.ts';
import { presentPayment } from './payment.tsx';
import type { Presentation } from './presentation.ts';

/**
 * A payment is drawn by code that is already here. The other kinds load on demand.
 *
 * @throws `invalid-request` or `too-large` for what cannot be shown faithfully.
 */
export async function present(request: TinguinRequest): Promise<Presentation> {
  switch (request.type) {
    case 'payment':
      return presentPayment(request);
    case 'document':
      return (await import('./document.tsx')).presentDocument(request);
    case 'form':
      return (await import('./form.tsx')).presentForm(request);
  }
}
