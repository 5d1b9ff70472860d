import { useEffect, useState } from 'preact/hooks';

/** The page and its choices are all after the `#`, so that a link needs no route on the server. */
export interface Route {
  path: string;
  query: URLSearchParams;
}

function parseRoute(hash: string): Route {
  const [, path, query] = /^#?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  return { path, query: new URLSearchParams(query) };
}

export function useRoute(): Route {
  const [, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return parseRoute(location.hash);
}

/** Changes some choices of this page. An empty text or list takes one away. */
export function choose(changes: Record<string, string | readonly string[]>): void {
  const { path, query } = parseRoute(location.hash);
  for (const [key, value] of Object.entries(changes)) {
    query.delete(key);
    for (const each of value === '' ? [] : [value].flat()) query.append(key, each);
  }
  const text = query.toString().replaceAll('%3D', '=').replaceAll('%2C', ',');
  // Back leaves the page, rather than undoing each click.
  history.replaceState(null, '', `#${path}${text && `?${text}`}`);
  dispatchEvent(new Event('hashchange'));
}
