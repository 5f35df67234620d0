declare module '*.css';

interface Window {
  xypcre: import('../protocol/bridge.js').Bridge;
}
