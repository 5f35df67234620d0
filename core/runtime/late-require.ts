/**
 * Loads a module when it is first needed. A plain import is loaded at every start, and the command's whole run
 * takes about as long as loading three of Node's larger modules.
 */
export function lateRequire<Module>(name: string): Module {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the bundles are CommonJS
  return require(name) as Module;
}
