import { type JSX, render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type Catalogue, json, token, UNAUTHORIZED } from './api';
import { NewSweep } from './new-sweep/page';
import { Overview } from './overview';
import { Waiting } from './parts';
import { SignIn } from './sign-in';
import { SweepPage } from './sweep/page';
import { useRemote } from './use-remote';

function Page({ route }: { route: string }): JSX.Element {
  const { value: catalogue, error } = useRemote('catalogue', () => json<Catalogue>('catalogue'));
  if (!catalogue) return <Waiting error={error} />;
  const id = /^#\/sweeps\/(\w+)$/.exec(route)?.[1];
  if (id) return <SweepPage key={id} id={id} catalogue={catalogue} />;
  return route === '#/new' ? <NewSweep catalogue={catalogue} /> : <Overview />;
}

function App(): JSX.Element {
  const [route, setRoute] = useState(location.hash);
  const [needsToken, setNeedsToken] = useState(false);
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    addEventListener(UNAUTHORIZED, () => setNeedsToken(true));
    addEventListener('hashchange', () => {
      setRoute(location.hash);
      scrollTo(0, 0);
      main.current?.focus({ preventScroll: true });
    });
  }, []);
  const signOut = (): void => {
    token.clear();
    setNeedsToken(true);
  };
  return (
    <>
      <header>
        <nav aria-label="Main">
          <a class="brand" href="#/">
            <img src="icon.svg" width="24" height="24" alt="" />
            cellfree-sweep
          </a>
          <a href="#/">Sweeps</a>
          <a href="docs">API</a>
          {!needsToken && token.get() && (
            <button class="link" onClick={signOut}>
              Sign out
            </button>
          )}
        </nav>
      </header>
      <main ref={main} tabIndex={-1}>
        {needsToken ? <SignIn onDone={() => setNeedsToken(false)} /> : <Page route={route} />}
      </main>
    </>
  );
}

render(<App />, document.getElementById('app') as HTMLElement);
