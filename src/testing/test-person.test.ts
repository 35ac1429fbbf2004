import { expect, test } from 'vitest';
import { newPerson, origin, PAYMENT } from '../../test-support/shop.ts';
import { createRequest, verifyReceipt } from '../verify/index.ts';

const form = createRequest({
  type: 'form',
  title: 'Delivery',
  views: [
    { type: 'EditField', name: 'city', label: 'City', mustInput: true },
    { type: 'RadioGroup', name: 'by', label: 'By', options: ['Post', 'Ship'], value: 'Post' },
    { type: 'CheckBox', name: 'gift', label: 'Gift' },
    { type: 'PasswordField', name: 'pin', label: 'PIN' },
  ],
});

test('a form is answered as given, and otherwise with its first values', async () => {
  const receipt = await (await newPerson()).approve(form, { origin, answers: { city: 'Bern' } });
  const { claims } = await verifyReceipt(receipt, { request: form, origin, key: 'first-use' });
  expect(claims.answers).toEqual({ city: 'Bern', by: 'Post', gift: false });
});

test.each([
  [{}, 'city cannot be answered with ""'],
  [{ city: 'Bern', by: 'Air' }, 'by cannot be answered with "Air"'],
  [{ city: 'Bern', pin: '1' }, 'no answer named pin'],
])('answers that the window could not give are refused: %j', async (answers, message) => {
  await expect((await newPerson()).approve(form, { origin, answers })).rejects.toThrow(message);
});

test('each site gets a key of its own, and one that lists no keys keeps its first', async () => {
  const [person, request] = [await newPerson(), createRequest(PAYMENT)];
  const first = await person.thumbprintFor(origin);
  expect(await person.thumbprintFor('https://other.example')).not.toBe(first);
  person.addPasskey();
  const { claims, nextKey } = await verifyReceipt(await person.approve(request, { origin }), {
    request,
    origin,
    key: 'first-use',
  });
  expect([claims.sub, nextKey.crv]).toEqual([first, 'P-256']);
});
