// node run.mjs MODULE FEATURE +simd128|-simd128
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const [path, feature, simd] = process.argv.slice(2);
const code = readFileSync(path);
const report = (at, len) => process.stderr.write(new Uint8Array(memory.buffer, at, len).slice());
const { instance } = await WebAssembly.instantiate(code, { host: { report } });
const { memory, run_checks, classify } = instance.exports;

if (feature === "checks") {
  assert.equal(Boolean(run_checks()), simd === "+simd128", "vectors should be used if enabled");
  console.log(`the checks pass with ${simd}`);
} else {
  const at = memory.grow(1) << 16;
  const cases = { "2026-12-20": 1, "ada@example.org": 2, "größe": 4, "2026-1x-20": 0 };
  for (const [text, kinds] of Object.entries(cases)) {
    const { written } = new TextEncoder().encodeInto(text, new Uint8Array(memory.buffer, at));
    assert.equal(classify(at, written), kinds, text);
  }
  console.log(`${feature} with ${simd}: ${code.length} bytes, ${gzipSync(code).length} gzipped`);
}
