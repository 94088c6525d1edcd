// Prints the options that the TypeScript compiler declares, as JSON, for `cargo xtask options`.
import ts from 'typescript';

/**
 * The compiler's own record of an option, which its published types leave out.
 *
 * @typedef {object} Declaration
 * @property {string} name
 * @property {string | Map<string, unknown>} type
 * @property {Declaration} [element]
 * @property {boolean} [isFilePath]
 * @property {boolean} [isCommandLineOnly]
 * @property {unknown} [defaultValueDescription]
 */

const internals = /** @type {Record<string, Declaration[]>} */ (/** @type {unknown} */ (ts));

/**
 * @param {Declaration} declaration
 * @returns {object}
 */
function describe({ name, type, element, isFilePath, isCommandLineOnly, defaultValueDescription }) {
  return {
    name,
    kind: type instanceof Map ? 'choice' : isFilePath ? 'path' : type,
    choices: type instanceof Map ? [...type.keys()] : [],
    element: element && describe(element),
    isCommandLineOnly: Boolean(isCommandLineOnly),
    isSharedWithBuild: internals.commonOptionsWithBuild.some((each) => each.name === name),
    isOnByDefault: defaultValueDescription === true,
  };
}

console.log(
  JSON.stringify({
    compiler: internals.optionDeclarations.map(describe),
    watch: internals.optionsForWatch.map(describe),
    typeAcquisition: internals.typeAcquisitionDeclarations.map(describe),
  }),
);
