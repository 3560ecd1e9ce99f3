import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["tests/browser/**", "web/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**", "web/**"],
    rules: { "max-len": ["error", { code: 120, ignoreUrls: true, ignoreStrings: true, ignoreTemplateLiterals: true }] },
  },
];
