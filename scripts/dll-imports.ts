/** Reads the import table of a Windows DLL. The offsets are those of Microsoft's "PE Format". */

/** What every supported Windows has. Visual C++'s runtime, such as VCRUNTIME140.dll, is not among it. */
const PART_OF_WINDOWS = /^(?:kernel32|ntdll|advapi32|user32|msvcrt|ucrtbase|api-ms-win-.*)\.dll$/i;

const SECTION_BYTES = 40;
const IMPORT_BYTES = 20;
const PE32_PLUS = 0x20b;

function importsOf(dll: Buffer): string[] {
  const coffHeader = dll.readUInt32LE(0x3c) + 4;
  const optionalHeader = coffHeader + 20;
  const firstSection = optionalHeader + dll.readUInt16LE(coffHeader + 16);
  const sections = Array.from({ length: dll.readUInt16LE(coffHeader + 2) }, (_, index) => ({
    address: dll.readUInt32LE(firstSection + index * SECTION_BYTES + 12),
    offset: dll.readUInt32LE(firstSection + index * SECTION_BYTES + 20),
  }));
  /** Turns an address in the loaded image into an offset in the file. */
  const inFile = (address: number): number => {
    const section = sections.findLast((candidate) => candidate.address <= address);
    return section ? address - section.address + section.offset : address;
  };

  const table = dll.readUInt32LE(
    optionalHeader + (dll.readUInt16LE(optionalHeader) === PE32_PLUS ? 120 : 104),
  );
  const names: string[] = [];
  for (let entry = inFile(table); table !== 0 && dll.readUInt32LE(entry + 12) !== 0; entry += IMPORT_BYTES) {
    const start = inFile(dll.readUInt32LE(entry + 12));
    names.push(dll.toString('latin1', start, dll.indexOf(0, start)));
  }
  return names;
}

/** The imports that a user's Windows may lack. */
export function foreignImportsOf(dll: Buffer): string[] {
  return importsOf(dll).filter((name) => !PART_OF_WINDOWS.test(name));
}
