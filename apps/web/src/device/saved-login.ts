import type { SenderLogin } from '@freesign/client';
import type { DeviceKey } from '@freesign/crypto';
import { del, get, set } from 'idb-keyval';
import { ifPossible, store } from './device-storage.ts';

/** Without its session key, a sender who signs is mailed a code as anyone is. */
export type Login = Omit<SenderLogin, 'sessionKey'> & { sessionKey?: DeviceKey };

const NAME = 'freesign-sender';

/** Unless it is remembered, a login ends with its tab, so a shared computer keeps none. */
export async function saveLogin({ sessionKey, ...login }: Login, remember: boolean): Promise<void> {
  await forgetLogin();
  await ifPossible(async () => {
    (remember ? localStorage : sessionStorage).setItem(NAME, JSON.stringify({ v: 1, ...login }));
    await set('session-key', sessionKey, store('logins'));
  });
}

export function loadLogin(): Promise<Login | undefined> {
  return ifPossible(async () => {
    const text = sessionStorage.getItem(NAME) ?? localStorage.getItem(NAME) ?? '{}';
    const { v, ...login } = JSON.parse(text) as Login & { v?: number };
    if (v !== 1 || Date.parse(login.expiresAt) <= Date.now()) return undefined;
    const sessionKey = await ifPossible(() => get<DeviceKey>('session-key', store('logins')));
    return { ...login, sessionKey };
  });
}

export async function forgetLogin(): Promise<void> {
  await ifPossible(async () => {
    sessionStorage.removeItem(NAME);
    localStorage.removeItem(NAME);
    await del('session-key', store('logins'));
  });
}
