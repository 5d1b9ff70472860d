import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { download } from '../api';

/** A button for each file, by its label. */
export function Downloads({ paths }: { paths: Record<string, string> }): JSX.Element {
  const [problem, setProblem] = useState('');
  const save = (path: string): Promise<void> =>
    download(path).then(
      () => setProblem(''),
      ({ message }: Error) => setProblem(message),
    );
  return (
    <div class="row">
      <small>Download</small>
      {Object.entries(paths).map(([label, path]) => (
        <button
          key={label}
          class="link"
          aria-label={`Download ${label}`}
          onClick={() => void save(path)}
        >
          {label}
        </button>
      ))}
      {problem && (
        <span class="error" role="alert">
          {problem}
        </span>
      )}
    </div>
  );
}
