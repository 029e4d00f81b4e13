// The package's `exports` leave out its own declarations.
declare module "cephes" {
  export const compiled: Promise<void>;
  export function incbet(a: number, b: number, x: number): number;
}
