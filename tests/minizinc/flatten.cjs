// Usage: node flatten.cjs PACKAGE LIBRARY MODEL [FLAG...]
//
// Prints the FlatZinc that the npm package `minizinc`, in the directory PACKAGE, makes with a solver
// library. The package's Node entry wants a native MiniZinc, so this stands in for a browser and
// drives its WebAssembly worker.
const fs = require("fs");
const path = require("path");

const [packageDirectory, library, model, ...flags] = process.argv.slice(2);
const dist = path.resolve(packageDirectory, "dist");
const solver = { id: "org.s", name: "s", version: "1", mznlib: "lib", executable: "none" };
const files = { "model.mzn": fs.readFileSync(model, "utf8"), "s.msc": JSON.stringify(solver) };
for (const name of fs.readdirSync(library)) {
  files[`lib/${name}`] = fs.readFileSync(path.join(library, name), "utf8");
}
const args = ["--solver", "./s.msc", "-c", "model.mzn", "--fzn", "model.fzn", ...flags];

let send;
let started = false;
globalThis.require = require;
globalThis.__dirname = dist;
globalThis.addEventListener = (_, listener) => (send = (data) => listener({ data }));
globalThis.postMessage = (message) => {
  if (message.type !== "ready") {
    process.stdout.write(message.outputFiles?.["model.fzn"] ?? message.stdout ?? "");
    process.stderr.write(message.stderr ?? message.message ?? "");
    process.exitCode = message.code;
  } else if (!started) {
    started = true; // The worker says "ready" again after each run.
    send({ files, args, outputFiles: ["model.fzn"] });
  }
};
require("vm").runInThisContext(fs.readFileSync(`${dist}/minizinc-worker.js`, "utf8"));
send({ wasmURL: `${dist}/minizinc.wasm`, dataURL: `${dist}/minizinc.data` });
