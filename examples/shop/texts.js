// What the shop asks for besides payments.

/** @type {import('tinguin/server').RequestContent} */
export const TERMS = {
  type: 'document',
  title: 'Terms of sale',
  html: `<p>These terms are between you and Example Books, a shop that does not exist.</p>
    <ol>
      <li>No money moves, and no book is sent.</li>
      <li>You may return any book within <del>14</del> <ins>30</ins> days.</li>
      <li>We keep your receipt as evidence.</li>
    </ol>
    <table>
      <tr><th>Delivery</th><th>Takes</th><th>Costs</th></tr>
      <tr><td>By post</td><td>3 days</td><td>Nothing</td></tr>
      <tr><td>By penguin</td><td>One winter</td><td>Nothing</td></tr>
    </table>`,
};

/** @type {import('tinguin/server').RequestContent} */
export const LOAN = {
  type: 'document',
  title: 'Loan of a rare book',
  html: '<p>I borrow the first edition of <i>Birds That Swim</i>, and will return it within 30 days.</p>',
};

/** @type {import('tinguin/server').RequestContent} */
export const CARD = {
  type: 'form',
  title: 'Save a card',
  views: [
    { type: 'EditField', name: 'holder', label: 'Name on the card', mustInput: true },
    {
      type: 'PasswordField',
      name: 'number',
      label: 'Card number',
      hint: 'Never a real one. Use 4242 4242 4242 4242.',
      mustInput: true,
    },
  ],
};
