// Prints the path of the native compiler, which the package's `tsc` script would only start.
import { fileURLToPath } from 'node:url';

const manifest = import.meta.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`);
console.log(fileURLToPath(new URL(process.platform === 'win32' ? 'lib/tsc.exe' : 'lib/tsc', manifest)));
