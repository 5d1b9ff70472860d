import { type JSX, render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type Catalogue, healthFault, json, token, UNAUTHORIZED } from './api';
import { NewSweep } from './new-sweep/page';
import { Overview } from './overview';
import { Waiting } from './parts';
import { useRoute } from './route';
import { SignIn } from './sign-in';
import { SweepPage } from './sweep/page';
import { useRemote } from './use-remote';

function Page(): JSX.Element {
  const { path, query } = useRoute();
  const { value: catalogue, error } = useRemote('catalogue', () => json<Catalogue>('catalogue'));
  if (!catalogue) return <Waiting error={error} />;
  const id = /^\/sweeps\/(\w+)$/.exec(path)?.[1];
  if (id) return <SweepPage key={id} id={id} query={query} catalogue={catalogue} />;
  const from = query.get('from');
  return path === '/new' ? <NewSweep key={from} from={from} catalogue={catalogue} /> : <Overview />;
}

function Health(): JSX.Element | null {
  const { value: fault } = useRemote('health', healthFault, { everyMs: 4000 });
  return fault ? (
    <p class="notice bad banner" role="alert">
      {fault}
    </p>
  ) : null;
}

function App(): JSX.Element {
  const { path } = useRoute();
  const [needsToken, setNeedsToken] = useState(false);
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);
  useEffect(() => addEventListener(UNAUTHORIZED, () => setNeedsToken(true)), []);
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [path]);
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
        <Health />
        {needsToken ? <SignIn onDone={() => setNeedsToken(false)} /> : <Page />}
      </main>
    </>
  );
}

render(<App />, document.getElementById('app') as HTMLElement);
