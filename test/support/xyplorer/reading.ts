/**
 * The files in this folder are a model of XYplorer's scripting, written from its help for version 21.20. They refuse
 * what the help refuses, and whatever they do not know. Where the help is silent there are two readings:
 *
 * | | `kind` | `worst` |
 * |---|---|---|
 * | A skipped argument of a user function | takes its default | arrives empty |
 * | A quote in a block comment | is nothing special | opens a string |
 * | `INCLUDE` at the start of a comment's line | is a comment | includes |
 * | The right side of `&&` and `\|\|` | runs only if needed | always runs |
 * | `==` on texts, and a separator of `gettoken` | heed case | ignore it |
 * | `gettoken` out of range | is empty | is an error |
 * | A variable's value in double quotes | stays as it is | is expanded again |
 * | An environment variable that is not set | stays as written | is empty |
 * | `readfile` of text with a NUL | gives it all | stops there |
 */
export const READINGS = ['kind', 'worst'] as const;

export type Reading = (typeof READINGS)[number];
