import { type ComponentProps, createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { type Choices, formatChoices, parseChoices } from "./model/choices.ts";
import { usePlaces } from "./use-places.ts";

export type Change = Partial<Choices>;

export interface Navigation {
  choices: Choices;
  hrefOf(change: Change): string;
  go(change: Change): void;
}

export function useAddressBar(): Navigation {
  const [search, setSearch] = useState(location.search);
  const choices = parseChoices(search);
  const leave = usePlaces(formatChoices({ ...choices, hardware: undefined, theme: undefined }));
  useEffect(() => {
    const follow = () => {
      leave(true);
      setSearch(location.search);
    };
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);
  const hrefOf = (change: Change) => formatChoices({ ...choices, ...change });
  const go = (change: Change) => {
    leave(choices.row !== undefined && "row" in change && !change.row);
    if (hrefOf(change) !== location.search) history.pushState(null, "", hrefOf(change));
    if (change.row || change.subject) scrollTo(0, 0);
    setSearch(location.search);
  };
  return { choices, hrefOf, go };
}

export const NavigationContext = createContext<Navigation | null>(null);

export function useNavigation(): Navigation {
  const navigation = useContext(NavigationContext);
  if (!navigation) throw new Error("useNavigation needs a NavigationContext above it.");
  return navigation;
}

type LinkProps = { to: Change } & Omit<ComponentProps<"a">, "href" | "onClick" | "role"> & { role?: "tab" };

/** A real link, which can be copied or opened in a new tab, that a plain click follows without a reload. */
export function Link({ to, children, ...rest }: LinkProps) {
  const { hrefOf, go } = useNavigation();
  const follow = (event: MouseEvent) => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(to);
  };
  return (
    <a {...rest} href={hrefOf(to)} onClick={follow}>
      {children}
    </a>
  );
}
