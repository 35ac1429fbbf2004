import ipaddr from 'ipaddr.js';

/** Reads an address that may have brackets or a port. An IPv4-mapped address becomes IPv4. */
function addressIn(text: string): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  const spellings = [text, text.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1')];
  const valid = spellings.find((each) => ipaddr.isValid(each));
  return valid === undefined ? undefined : ipaddr.process(valid);
}

/**
 * Names who is calling: an IPv4 address, or the /64 network that one IPv6 user has.
 *
 * Each proxy appends to `X-Forwarded-For` the address that called it, so only the last `proxies`
 * entries can be trusted. Where they give no address, the connection's own address counts.
 */
export function callerOf(connection: string, forwardedFor: string, proxies: number): string {
  const forwarded = proxies > 0 ? forwardedFor.split(',').slice(-proxies)[0] : undefined;
  const address = addressIn(forwarded?.trim() ?? '') ?? addressIn(connection);
  if (address instanceof ipaddr.IPv6)
    return `${new ipaddr.IPv6([...address.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
  return address?.toString() ?? connection;
}
