import { useEffect, useRef, useState } from 'preact/hooks';
import type { ApiError } from './api';

export interface Remote<Value> {
  /** The last answer. It stays while a later request fails. */
  value?: Value;
  error?: ApiError;
  /** The key that the last answer or error was for. */
  key?: string;
}

interface Timing {
  /** Ask again this long after each answer. */
  everyMs?: number;
  /** Wait this long after `key` changes, as while someone types. */
  afterMs?: number;
}

const RETRY_MS = 2000;
/** A slow answer is asked for less often, so that a large sweep cannot keep the server busy. */
const REST_PER_WORK = 4;

/** Loads a value whenever `key` changes, and tries again through an outage. */
export function useRemote<Value>(
  key: string,
  load: () => Promise<Value>,
  { everyMs, afterMs = 0 }: Timing = {},
): Remote<Value> {
  const [remote, setRemote] = useState<Remote<Value>>({});
  const latest = useRef(load);
  latest.current = load;
  useEffect(() => {
    let isCurrent = true;
    let timer: number;
    const ask = async (): Promise<void> => {
      const started = performance.now();
      const next: Remote<Value> = await latest.current().then(
        (value) => ({ value }),
        (error: ApiError) => ({ error }),
      );
      if (!isCurrent) return;
      setRemote(({ value }) => ({ value, ...next, key }));
      const pauseMs = next.error?.isOutage ? RETRY_MS : everyMs;
      if (pauseMs)
        timer = setTimeout(
          () => void ask(),
          Math.max(pauseMs, next.error ? 0 : REST_PER_WORK * (performance.now() - started)),
        );
    };
    timer = setTimeout(() => void ask(), afterMs);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [key, everyMs, afterMs]);
  return remote;
}
