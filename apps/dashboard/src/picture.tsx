import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Picture, Spot } from './api';

const PHONE = matchMedia('(max-width: 40rem)');
/** How near a pointer must be to a spot, in pixels. */
const REACH = 28;

/** The size in which the server is to draw, so that the text stays readable. */
export function usePictureSize(): 'column' | 'wide' {
  const [isPhone, setIsPhone] = useState(PHONE.matches);
  useEffect(() => {
    const update = (): void => setIsPhone(PHONE.matches);
    PHONE.addEventListener('change', update);
    return () => PHONE.removeEventListener('change', update);
  }, []);
  return isPhone ? 'column' : 'wide';
}

/** Left and right go along a curve. Up and down go to the nearest spot of another. */
function step(spots: Spot[], from: number, key: string): number | undefined {
  const here = spots[from];
  const along = { ArrowRight: from + 1, ArrowLeft: from - 1, Home: 0, End: spots.length - 1 }[key];
  if (along !== undefined) return Math.max(0, Math.min(spots.length - 1, along));
  const turn = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (turn === undefined) return undefined;
  const groups = [...new Set(spots.map(({ group }) => group))];
  const next = groups.at((groups.indexOf(here.group) + turn) % groups.length);
  const distance = ({ x, y }: Spot): number => Math.hypot(x - here.x, (y - here.y) / 100);
  const others = spots.filter(({ group }) => group === next);
  return spots.indexOf(others.sort((a, b) => distance(a) - distance(b))[0]);
}

interface PictureProps {
  picture: Picture;
  /** What its spots are, for the one stop of the Tab key that they share. */
  spotsName: string;
  onOpen?: (spot: Spot) => void;
  onToggle?: (name: string) => void;
}

/** An image that the server drew, with its spots and legend made to answer. */
export function PictureView({ picture, spotsName, onOpen, onToggle }: PictureProps): JSX.Element {
  const { svg, width, height, spots, entries, description } = picture;
  const url = useMemo(() => URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' })), [svg]);
  // An image that is replaced while it loads must not lose its source.
  useEffect(() => () => void setTimeout(() => URL.revokeObjectURL(url), 10_000), [url]);
  const [active, setActive] = useState<number>();
  const lastTouched = useRef<number>();
  const spot = active === undefined ? undefined : spots.at(active);
  const place = ({ x, y }: { x: number; y: number }): Record<string, string> => ({
    left: `${(100 * x) / width}%`,
    top: `${(100 * y) / height}%`,
  });

  const nearest = ({ currentTarget, clientX, clientY }: MouseEvent): number | undefined => {
    const box = (currentTarget as HTMLElement).getBoundingClientRect();
    const zoom = box.width / width;
    const distances = spots.map(({ x, y }) =>
      Math.hypot(box.left + zoom * x - clientX, box.top + zoom * y - clientY),
    );
    const least = distances.reduce((a, b) => Math.min(a, b), REACH);
    return least < REACH ? distances.lastIndexOf(least) : undefined;
  };
  const onPointerUp = (event: PointerEvent): void => {
    const index = nearest(event);
    // A finger cannot hover, so its first touch only asks.
    const opens = event.pointerType !== 'touch' || lastTouched.current === index;
    lastTouched.current = index;
    setActive(index);
    if (index !== undefined && opens && event.button === 0) onOpen?.(spots[index]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') return setActive(undefined);
    if (event.key === 'Enter' && spot) return onOpen?.(spot);
    const next = spots.length > 0 ? step(spots, spot ? Number(active) : 0, event.key) : undefined;
    if (next === undefined) return;
    event.preventDefault();
    setActive(spot ? next : 0);
  };
  const side =
    spot && `${spot.x > width / 2 ? 'before' : 'after'} ${spot.y > height / 4 ? 'above' : 'below'}`;
  return (
    <div class="picture">
      <img src={url} width={width} height={height} alt={description} />
      <div
        class={`spots ${spot && onOpen ? 'opens' : ''}`}
        role="application"
        tabIndex={0}
        aria-label={`${spotsName}. Arrow keys move between them${onOpen ? '; Enter opens the map of a drop' : ''}.`}
        onFocus={({ currentTarget }) =>
          currentTarget.matches(':focus-visible') && setActive(active ?? 0)
        }
        onBlur={() => setActive(undefined)}
        onPointerMove={(event) => event.pointerType !== 'touch' && setActive(nearest(event))}
        onPointerLeave={({ pointerType }) => pointerType !== 'touch' && setActive(undefined)}
        onPointerUp={onPointerUp}
        onKeyDown={onKeyDown}
      >
        {spot && <span class="ring" style={place(spot)} />}
        <div role="status">
          {spot && (
            <div class={`tip ${side}`} style={{ '--x': place(spot).left, top: place(spot).top }}>
              <strong>{spot.title}</strong>
              {spot.lines.map((line) => (
                <div key={line}>{line}</div>
              ))}
            </div>
          )}
        </div>
      </div>
      {entries.map((entry) => (
        <button
          key={entry.name}
          class="entry"
          aria-label={`Show ${entry.name}`}
          aria-pressed={!entry.isHidden}
          title={entry.isHidden ? 'Show' : 'Hide'}
          style={{
            ...place(entry),
            width: `${(100 * entry.width) / width}%`,
            height: `${(100 * entry.height) / height}%`,
          }}
          onClick={() => onToggle?.(entry.name)}
        />
      ))}
    </div>
  );
}
