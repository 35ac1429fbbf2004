/** @type {import('tinguin/verify').RequestContent} */
export const TERMS = {
  type: 'document',
  title: 'Terms of sale',
  html: `<p>These terms are between you and Example Books, a shop that does not exist.</p>
    <ol>
      <li>No money moves, and no book is sent.</li>
      <li>You may return any book within <del>14</del> <ins>30</ins> days.</li>
      <li>We keep your receipt until this server stops.</li>
    </ol>
    <table>
      <tr><th>Delivery</th><th>Takes</th><th>Costs</th></tr>
      <tr><td>By post</td><td>3 days</td><td>Nothing</td></tr>
      <tr><td>By penguin</td><td>One winter</td><td>Nothing</td></tr>
    </table>`,
};
