import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type ApiError, call, token } from './api';
import { onSubmit } from './parts';

export function SignIn({ onDone }: { onDone: () => void }): JSX.Element {
  const [typed, setTyped] = useState('');
  const [problem, setProblem] = useState('');
  const signIn = (): Promise<void> => {
    token.set(typed.trim());
    return call('catalogue').then(onDone, (error: ApiError) => {
      token.clear();
      setProblem(error.status === 401 ? 'That is not the token of this server.' : error.message);
    });
  };
  return (
    <form class="card narrow" onSubmit={onSubmit(signIn)}>
      <h1>Sign in</h1>
      <div class="field">
        <label for="token">Token</label>
        <input
          id="token"
          type="password"
          required
          autofocus
          autocomplete="current-password"
          aria-invalid={problem !== ''}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        {problem ? (
          <p class="error" role="alert">
            {problem}
          </p>
        ) : (
          <small>The value of CELLFREE_TOKEN on the server.</small>
        )}
      </div>
      <button class="primary">Sign in</button>
    </form>
  );
}
