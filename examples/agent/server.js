// An MCP server on standard input and output, with one tool that pays only what the person has approved.
import { fileURLToPath } from 'node:url';
import { inputRequired, inputResponse, McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { z } from 'zod';
import { ACCOUNT, startLinks } from './links.js';
import { openPayments } from './payments.js';

/** Most clients give up on a call after a minute. */
const PATIENCE_MS = 50_000;

const data = process.env.AGENT_DATA ?? fileURLToPath(new URL('data', import.meta.url));
const confirmations = await startLinks(data);
const payments = openPayments(data, confirmations, ACCOUNT);

const terms = z.object({
  payee: z.string(),
  amount: z.string().describe('A decimal, such as 42.50'),
  currency: z.string().describe('An ISO 4217 code, such as EUR'),
  reference: z
    .string()
    .describe('What this payment is for. The same arguments are paid only once.'),
});

/**
 * @param {string} text
 * @returns {import('@modelcontextprotocol/server').CallToolResult}
 */
const notPaid = (text) => ({
  isError: true,
  content: [{ type: 'text', text: `Nothing was paid. ${text}` }],
});

/** @type {import('@modelcontextprotocol/server').ToolCallback<typeof terms>} */
async function pay(payment, { mcpReq }) {
  // The client hands this state back. It only says which question was answered, and grants nothing.
  const answered = mcpReq.requestState();
  const { id, link } = await payments.requestFor(payment, answered);
  const answer = inputResponse(answered === id ? mcpReq.inputResponses : undefined, 'review');

  if (link && answer.kind !== 'elicit') {
    const review = inputRequired.elicitUrl({ url: link, message: 'Please review a payment.' });
    return inputRequired({ inputRequests: { review }, requestState: id });
  }
  // "accept" says only that the link was opened. The approval is the receipt.
  if (answer.kind === 'elicit' && answer.action !== 'accept') await confirmations.cancel(id);
  const signal = AbortSignal.any([mcpReq.signal, AbortSignal.timeout(PATIENCE_MS)]);
  const ending = await confirmations.wait(id, { signal }).catch(() => undefined);
  if (!ending)
    return notPaid('The person has not answered yet. Call again with the same arguments.');
  if (ending.state !== 'accepted') return notPaid(`The request is ${ending.state}.`);

  const paid = { paidAt: payments.payOnce(id), receipt: ending.receipt };
  return { content: [{ type: 'text', text: JSON.stringify(paid) }], structuredContent: paid };
}

serveStdio(() => {
  const server = new McpServer({ name: 'tinguin-agent', version: '1.0.0' });
  const description =
    'Pays, once the person has approved exactly this payment. It returns the signed receipt.';
  server.registerTool(
    'pay',
    { description, inputSchema: terms, annotations: { idempotentHint: true } },
    pay,
  );
  return server;
});
process.stdin.on('end', () => process.exit());
