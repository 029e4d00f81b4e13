import { useLayoutEffect, useRef } from "preact/hooks";

const scrollers = () => [...document.querySelectorAll(".scroller")];
const links = () => [...document.querySelectorAll<HTMLAnchorElement>("main a")];

/** Takes note of how far the page and its tables are scrolled, and of the focus. Gives what puts them back. */
function notePlace(): () => void {
  const [top, focused] = [scrollY, links().indexOf(document.activeElement as HTMLAnchorElement)];
  const offsets = scrollers().map(({ scrollLeft, scrollTop }) => ({ left: scrollLeft, top: scrollTop }));
  return () => {
    for (const [index, scroller] of scrollers().entries()) scroller.scrollTo(offsets[index]);
    links()[focused]?.focus({ preventScroll: true });
    scrollTo(0, top);
  };
}

/** Keeps the visitor's place in each view. `leave` is called before another is shown, with whether that is a way back. */
export function usePlaces(view: string): (isBack: boolean) => void {
  const state = useRef({ view, isBack: false, places: new Map<string, () => void>() }).current;
  useLayoutEffect(() => {
    history.scrollRestoration = "manual";
    state.view = view;
    if (state.isBack) state.places.get(view)?.();
  }, [view]);
  return (isBack) => {
    state.places.set(state.view, notePlace());
    state.isBack = isBack;
  };
}
