// The token of a service that was started with one.
import { Signal } from '../signal';
import { recall, remember } from './tabStorage';

export const token = new Signal(recall('token') ?? '');
token.subscribe(() => remember('token', token.value));

/** Whether the service has refused the present token, or the lack of one. */
export const needsToken = new Signal(false);

export const authorization = (offered: string): Record<string, string> => (offered ? { Authorization: `Bearer ${offered}` } : {});

/** A browser's WebSocket cannot send headers, so the token travels as a subprotocol. */
export function subprotocols(): string[] {
  const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(token.value)));
  return token.value ? ['beamformer', `token.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`] : [];
}
