import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const PAGE_ROWS = 10;

/** A cell's links, or the cell itself if it has none. */
const stopsIn = (row: Element) =>
  [...row.querySelectorAll("td")].flatMap((cell): HTMLElement[] => {
    const links = [...cell.querySelectorAll("a")];
    return links.length > 0 ? links : [cell];
  });

/** A table that is one tab stop. Its cells and their links need `tabIndex={-1}`, and the arrow keys move among them. */
export function KeyGrid({ label, children, ...rest }: { label: string; class: string; children: ComponentChildren }) {
  const table = useRef<HTMLTableElement>(null);
  const rows = () => [...(table.current?.rows ?? [])].filter((row) => row.querySelector("td"));
  const makeTabStop = (stop: HTMLElement | undefined) => {
    for (const other of table.current?.querySelectorAll<HTMLElement>('[tabindex="0"]') ?? []) other.tabIndex = -1;
    if (stop) stop.tabIndex = 0;
  };
  useLayoutEffect(() => {
    const [first] = rows();
    if (first && !table.current?.querySelector('[tabindex="0"]')) makeTabStop(stopsIn(first)[0]);
  });

  function move(event: KeyboardEvent): void {
    const from = event.target as HTMLElement;
    const [cell, all] = [from.closest("td"), rows()];
    const row = from.closest("tr");
    if (!cell || !row || event.altKey || event.metaKey) return;
    const stops = stopsIn(row);
    const across = {
      ArrowLeft: stops.indexOf(from) - 1,
      ArrowRight: stops.indexOf(from) + 1,
      Home: 0,
      End: stops.length - 1,
    }[event.key];
    const down = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_ROWS, PageDown: PAGE_ROWS }[event.key];
    if (across === undefined && down === undefined) return;
    event.preventDefault();
    const below = all[Math.max(0, Math.min(all.length - 1, all.indexOf(row) + (down ?? 0)))]?.cells[cell.cellIndex];
    (across === undefined ? (below?.querySelector("a") ?? below) : stops[across])?.focus();
  }

  return (
    <table
      {...rest}
      ref={table}
      // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: a grid is a table whose cells take the focus.
      role="grid"
      aria-label={label}
      onKeyDown={move}
      onFocusIn={(event) => makeTabStop(event.target as HTMLElement)}
    >
      {children}
    </table>
  );
}
