'use client';
import type { LoginAnswer } from '@freesign/evidence';
import { useEffect, useState, type ReactNode } from 'react';
import { TrafficPanel, useApi } from '../components/traffic.tsx';
import { NewRequest } from './new-request.tsx';
import { RequestList } from './request-list.tsx';
import { SenderLogin, type Login } from './sender-login.tsx';

const KEY = 'freesign-sender';

/** It lasts as long as the tab does, so a shared computer keeps nothing. */
function storedLogin(): Login | undefined {
  const login = JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as (Login & LoginAnswer) | null;
  return login && Date.parse(login.expires_at) > Date.now() ? login : undefined;
}

export function RequestsPage(): ReactNode {
  const { api, sent } = useApi();
  const [login, setLogin] = useState<Login>();
  const [isComposing, setComposing] = useState(false);
  useEffect(() => setLogin(storedLogin()), []);
  const keep = (next: Login | undefined): void => {
    sessionStorage.setItem(KEY, JSON.stringify(next ?? null));
    setLogin(next);
  };
  return (
    <>
      {!login && <SenderLogin api={api} onLogin={keep} />}
      {login && isComposing && (
        <NewRequest api={api} login={login} onDone={() => setComposing(false)} />
      )}
      {login && !isComposing && (
        <RequestList
          api={api}
          login={login}
          onNew={() => setComposing(true)}
          onLeave={() => keep(undefined)}
        />
      )}
      <TrafficPanel sent={sent} />
    </>
  );
}
