// The countries, from the browser's own table.
/** @import {Option} from "./controls.js" */

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const NOT_COUNTRIES = ["EU", "EZ", "QO", "UN", "XA", "XB", "ZZ"];

/** Their two-letter codes and English names, in the order of the names. @returns {Option[]} */
export function countries() {
  const names = new Intl.DisplayNames("en", {type: "region", fallback: "none"});
  return LETTERS.flatMap(first => LETTERS.map(second => first + second))
    // A locale changes a code that is out of use, such as UK, to today's.
    .filter(code => new Intl.Locale(`und-${code}`).region === code && !NOT_COUNTRIES.includes(code))
    .map(code => /** @type {Option} */ ([code, names.of(code)]))
    .filter(([, name]) => name)
    .sort((a, b) => a[1].localeCompare(b[1]));
}
