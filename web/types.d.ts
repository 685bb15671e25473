// api/openapi.json describes these; the page reads them by field name.
type Json = Record<string, any>;
type Term = { exponents: number[]; coefficient: string };
type Child = Node | string | null | undefined | false;
type Point = number[];

declare const katex: {
  render(tex: string, element: HTMLElement, options?: Json): void;
};
