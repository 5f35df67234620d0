import { keyOf, pathIn, type Folder } from '../folder.js';
import type { RenameItem } from './items.js';
import { stemOf } from './names.js';

/** Subtitles and lyrics, whose names have a language before the extension, as `film.en.srt` has. */
const SUBTITLE = /\.(?:srt|ass|ssa|sub|idx|sup|smi|vtt|lrc)$/i;
/** The last part of a stem, such as `.jpg` or `.en`. Digits alone do not count: `v1.2` is not a variant of `v1`. */
const SUFFIX = /(?!^)\.(?!\d+$)[^.]+$/;

/** Says which files belong together under `--keep-pairs`. */
export class Pairs {
  /** For each folder, the keys of the stems of its files that are not subtitles. */
  private readonly mainStems = new Map<Folder, Set<string>>();

  /** A key that is the same for all files of a pair. */
  keyOf({ folder, name }: RenameItem): string {
    return pathIn(folder.path, stemKey(folder, this.mainStemOf(folder, name) ?? stemOf(folder, name)));
  }

  /** The stem of the file that a sidecar is named after: `a` for `a.jpg.xmp`, and `film` for `film.en.srt`. */
  private mainStemOf(folder: Folder, name: string): string | undefined {
    for (let start = stemOf(folder, name); ; start = start.replace(SUFFIX, '')) {
      if (SUBTITLE.test(name) && this.mainStemsIn(folder).has(stemKey(folder, start))) return start;
      if (!SUFFIX.test(start)) return undefined;
      const main = folder.find(start);
      if (main !== undefined && !folder.isFolder(main))
        return this.mainStemOf(folder, main) ?? stemOf(folder, main);
    }
  }

  private mainStemsIn(folder: Folder): Set<string> {
    let stems = this.mainStems.get(folder);
    if (!stems) {
      const mains = [...folder.names].filter((name) => !SUBTITLE.test(name) && !folder.isFolder(name));
      stems = new Set(mains.map((name) => stemKey(folder, stemOf(folder, name))));
      this.mainStems.set(folder, stems);
    }
    return stems;
  }
}

function stemKey(folder: Folder, stem: string): string {
  return keyOf(folder, stem.normalize('NFC'));
}
