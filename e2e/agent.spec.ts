import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { approveInWindow, createTestPerson, declineInWindow } from 'tinguin/testing';
import { PASSWORD, popupFrom } from './support/person.ts';
import { decode } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

for (const mode of ['legacy', { pin: '2026-07-28' }]) {
  test(`the pay tool pays once, and only what was approved: ${mode.pin ?? mode}`, async ({
    page,
    tinguin,
  }) => {
    const env = {
      AGENT_PORT: '0',
      AGENT_DATA: test.info().outputPath('agent'),
      TINGUIN_URL: tinguin,
    };
    const transport = new StdioClientTransport({
      command: process.execPath,
      args: ['examples/agent/server.js'],
      env,
      stderr: 'pipe',
    });
    let log = '';
    transport.stderr.on('data', (chunk) => (log += chunk));
    const client = new Client(
      { name: 'test', version: '1' },
      { capabilities: { elicitation: { url: {} } }, versionNegotiation: { mode } },
    );
    const links = [];
    client.setRequestHandler(
      'elicitation/create',
      ({ params }) => (links.push(params.url), { action: 'accept' }),
    );
    await client.connect(transport);
    const pay = (amount) =>
      client.callTool({
        name: 'pay',
        arguments: { payee: 'Example Books', amount, currency: 'EUR', reference: 'Atlas' },
      });
    const paid = () => log.match(/^Paid/gm)?.length ?? 0;

    const calls = [pay('42.50'), pay('42.50')];
    await expect.poll(() => links).toHaveLength(2);
    expect(links[1]).toBe(links[0]);

    // The program that holds the link makes a key of its own, and approves.
    const { origin } = new URL(links[0]);
    await page.goto(links[0]);
    const { request } = JSON.parse(await page.getByRole('button').getAttribute('data-link'));
    const receipt = await (
      await createTestPerson({ tinguinUrl: tinguin })
    ).approve(request, { origin });
    const headers = { Origin: origin, 'Content-Type': 'application/json' };
    expect(
      (await fetch(links[0], { method: 'POST', headers, body: JSON.stringify({ receipt }) }))
        .status,
    ).toBe(403);
    expect(paid()).toBe(0);

    await page.goto(log.match(/http\S+/g).at(-1));
    await page.goto(links[0]);
    await approveInWindow(await popupFrom(page, 'Review'), { password: PASSWORD });
    const results = [...(await Promise.all(calls)), await pay('42.50')].map(
      ({ structuredContent }) => structuredContent,
    );
    expect(results).toEqual(Array(3).fill(results[0]));
    expect(decode(results[0].receipt).claims.shown).toContain('42.50 EUR');

    await expect(page.getByRole('heading')).toHaveText('Confirmed');
    const changed = pay('425.00');
    await expect.poll(() => links).toHaveLength(3);
    await page.goto(links[2]);
    await declineInWindow(await popupFrom(page, 'Review'));
    expect(await changed).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining('declined') }],
    });
    expect(paid()).toBe(1);
    await client.close();
  });
}
