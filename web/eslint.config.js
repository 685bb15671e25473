import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["app/vendor/"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node, katex: "readonly" } } },
];
