// `npm run types` makes ./api.d.ts from ../api/openapi.json.
type Schemas = import("./api").components["schemas"];
type Kind = Schemas["KindDescription"];
type RequestField = Schemas["RequestField"];
type ResultField = Schemas["ResultField"];
type Job = Schemas["Job"];
type Preview = Schemas["Preview"];
type Term = Schemas["Term"];
/** A job's error, or a problem, which has more. */
type Failure = Schemas["Error"] & Partial<Schemas["Problem"]>;

/** A request or a result, whose fields are read by the roles that its kind declares. */
type Json = Record<string, any>;
/** The form as it was typed: a kind, and the text of each field that is filled in, by its dotted path. */
type Question = { kind: string; values: Record<string, string> };
/** One formula, to be typeset and to be copied. */
type Formula = { tex: string; plain: string };
/** A result: `shown` has a `Formula` for each string, and `plain` and `terms` are in those formats. */
type Answer = { shown: Json; plain: Json; terms: Json | null };
type Child = Node | string | null | undefined | false;
type Point = number[];

declare const katex: {
  render(tex: string, element: HTMLElement, options?: Json): void;
};
