import type { JSX } from 'preact';
import type { KeyInfo } from '../api';

interface FieldProps {
  info: KeyInfo;
  /** Empty for the default. */
  text: string;
  error?: string;
  /** It changes no point, given the other choices. */
  isIdle: boolean;
  onChange: (text: string) => void;
}

/** The control that suits a key's declaration, with its description or its error beside it. */
export function Field({ info, text, error, isIdle, onChange }: FieldProps): JSX.Element {
  const { key, label, unit, choices, isNumber, isParameter, takesText } = info;
  const title = (
    <>
      {label}
      {unit && ` (${unit})`} <code aria-hidden="true">{key}</code>
    </>
  );
  const words = isNumber && choices.length > 1 ? ` Also takes ${choices.join(' or ')}.` : '';
  const dependsOnModel = info.default.includes(' for ');
  const note = error ? (
    <p id={`${key}-note`} class="error" role="alert">
      {error}
    </p>
  ) : (
    <small id={`${key}-note`}>
      {isIdle && <strong>No effect with these choices. </strong>}
      {info.description}
      {words}
      {dependsOnModel && ` Default: ${info.default}.`}
    </small>
  );
  // A sweep that is edited may have a word of its own, such as the name of a file.
  const own = !isNumber && (isParameter || takesText) ? text.split(', ').filter(Boolean) : [];
  const options = [...new Set([...choices.map(String), ...own])];

  if (isParameter && !isNumber && !takesText) {
    const checked = (text || info.default).split(', ').filter((word) => options.includes(word));
    const toggle = (word: string): void =>
      onChange(
        (checked.includes(word)
          ? checked.filter((each) => each !== word)
          : [...checked, word]
        ).join(', '),
      );
    return (
      <fieldset class="field" aria-describedby={`${key}-note`}>
        <legend>{title}</legend>
        <div class="row">
          {options.map((word) => (
            <label key={word}>
              <input
                type="checkbox"
                checked={checked.includes(word)}
                onChange={() => toggle(word)}
              />{' '}
              {word}
            </label>
          ))}
        </div>
        {note}
      </fieldset>
    );
  }

  const common = {
    id: key,
    'aria-invalid': error !== undefined,
    'aria-describedby': `${key}-note`,
    onInput: (event: Event): void => onChange((event.currentTarget as HTMLInputElement).value),
  };
  return (
    <div class="field">
      <label for={key}>{title}</label>
      {key.endsWith('Positions') ? (
        <textarea
          {...common}
          rows={3}
          value={text}
          placeholder="random, or paste a row of x, y for each"
        />
      ) : options.length > 0 && !isNumber && !isParameter ? (
        <select {...common} value={text || info.default}>
          {options.map((word) => (
            <option key={word}>{word}</option>
          ))}
        </select>
      ) : (
        <input
          {...common}
          value={text}
          placeholder={key === 'name' ? 'sweep' : dependsOnModel ? 'by model' : info.default}
          autocomplete="off"
          spellcheck={false}
        />
      )}
      {note}
    </div>
  );
}
