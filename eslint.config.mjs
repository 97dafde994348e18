import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: {globals: globals.browser},
    rules: {
      "eqeqeq": "error",
      "max-len": ["error", 100],
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "semi": "error",
      // Users' text must stay text.
      "no-restricted-properties": ["error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map(property => ({property}))],
    },
  },
  {
    files: ["tools/browser_page.js"],
    languageOptions: {globals: {JOBS: false, PICTURES: false, SETTING: false}},
    rules: {"max-len": ["error", 120]},
  },
];
