/** The value of one key. The first steps of its path name the part or the section. */
export interface Setting {
  path: string[];
  value: unknown;
}

export interface Cure {
  text: string;
  /** In memory or disk. */
  cost: string;
  settings: Setting[];
}
