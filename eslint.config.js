import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["build*/", "**/vendor/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error", "max-len": ["error", 125] } },
  {
    files: ["web/**"],
    languageOptions: { globals: globals.browser },
    // Users' text must stay text.
    rules: { "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }] },
  },
  { files: ["web/batch/**"], languageOptions: { globals: { d3: "readonly" } } },
  { files: ["bench/**", "tests/**", "tools/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
