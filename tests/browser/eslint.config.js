import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["tests/browser/**", "web/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**", "web/**"],
    // A line that is only a string may be longer. The option `ignoreStrings` would allow any line that has a string.
    rules: { "max-len": ["error", { code: 120, ignoreUrls: true, ignorePattern: /^\s*("[^"]*"|`[^`]*`)[,;]?$/.source }] },
  },
];
