import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Resvg } from '@resvg/resvg-js';

const IDLE = readFileSync('assets/icon.svg', 'utf8');

/** The icons differ in shape as well as in colour, for users who cannot tell colours apart. */
const TRAY_ICONS = {
  idle: IDLE,
  busy: IDLE.replace(
    '</svg>',
    '<circle cx="49" cy="49" r="13" fill="#fbbf24" stroke="#1e1b4b" stroke-width="3"/></svg>',
  ),
  stuck: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">
    <rect x="2" y="2" width="60" height="60" rx="14" fill="#dc2626"/>
    <path d="M32 15v19" stroke="#fff" stroke-width="10" stroke-linecap="round"/>
    <circle cx="32" cy="49" r="6" fill="#fff"/>
  </svg>`,
};

/** An icon file of one image. Since Windows Vista that may be a PNG, after a header of 6 bytes and an entry of 16. */
function toIco(png: Buffer): Buffer {
  // A width and height of 0 mean 256.
  const head = Buffer.from([0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 22, 0, 0, 0]);
  head.writeUInt32LE(png.length, 14);
  return Buffer.concat([head, png]);
}

export function drawIcons(): void {
  const render = (svg: string, size: number): Buffer =>
    new Resvg(svg, { fitTo: { mode: 'width', value: size }, font: { loadSystemFonts: false } })
      .render()
      .asPng();
  const draw = (name: string, svg: string, size: number): void =>
    writeFileSync(`dist/icons/${name}.png`, render(svg, size));
  mkdirSync('dist/icons');
  draw('app', IDLE, 128);
  draw('package', IDLE, 1024);
  writeFileSync('dist/icons/package.ico', toIco(render(IDLE, 256)));
  for (const [name, svg] of Object.entries(TRAY_ICONS)) {
    draw(name, svg, 64);
    draw(`${name}-small`, svg, 18);
    draw(`${name}-small@2x`, svg, 36);
  }
}
