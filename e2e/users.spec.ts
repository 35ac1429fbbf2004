import { expectAccessible } from './support/axe.ts';
import {
  answer,
  approve,
  button,
  field,
  openUnlocked,
  popupFrom,
  requestOf,
  unlock,
} from './support/person.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

test("an officer adds a user and denies signing, and only that user's payment is refused", async ({
  page,
  context,
  tinguin,
  shop,
}) => {
  const [first, own] = ['given by the officer', 'known to no one else'];
  await page.setViewportSize({ width: 360, height: 700 });
  await openUnlocked(page, tinguin, 'Users');
  await button(page, 'Add a user…').click();
  await answer(
    page,
    { Name: 'Till', 'First password': first, 'Repeat first password': first },
    'Add user',
  );
  await field(page, 'Signing').uncheck();
  await expect(page.getByText('Signing is not allowed for Till')).toBeVisible();
  await expectAccessible(page, 'a user');

  const buyer = await context.newPage();
  await buyer.goto(shop);
  let popup = await popupFrom(buyer, 'Pay');
  await field(popup, 'User').selectOption({ label: 'Till' });
  await unlock(popup, first);
  await answer(popup, { 'New password': own, 'Repeat new password': own }, 'Save password');
  await expect(popup.getByText('Signing is not allowed for this user')).toBeVisible();
  await expect(buyer.getByText('Signing is not allowed for this user')).toBeVisible();
  await expect(requestOf(popup)).toBeHidden();
  await popup.close();

  popup = await popupFrom(buyer, 'Pay');
  await unlock(popup);
  await expect(button(popup, 'Owner')).toBeVisible();
  await approve(popup);
  await expect(buyer.getByText('is paid')).toBeVisible();

  await button(page, 'Delete…').click();
  await expect(page.getByText('their 0 keys, 0 file keys, 0 site keys')).toBeVisible();
  await button(page, 'Delete user').click();
  await expect(button(page, 'Unlocked')).toBeVisible();
});
