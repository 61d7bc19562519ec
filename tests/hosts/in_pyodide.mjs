// node in_pyodide.mjs PYODIDE WHEEL SCRIPT JOB: installs the wheel in Pyodide, and prints what the
// Python file JOB makes of the Lite script and of standard input.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";

const [folder, wheel, script, job] = process.argv.slice(2);
const calls = await text(process.stdin);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder, stdout: console.error });
const numpy = readdirSync(folder).find((name) => /^numpy-.*\.whl$/.test(name));
await pyodide.loadPackage([join(folder, numpy), wheel], { messageCallback: console.error });
pyodide.runPython(readFileSync(job, "utf8"));
console.log(pyodide.globals.get("answers")(readFileSync(script, "utf8"), calls));
