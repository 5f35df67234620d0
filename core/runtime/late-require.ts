/**
 * Loads a module when it is first needed. A plain import is loaded at every start, and three of Node's larger modules
 * take as long to load as the command's whole run.
 */
export function lateRequire<Module>(name: string): Module {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the bundles are CommonJS
  return require(name) as Module;
}
