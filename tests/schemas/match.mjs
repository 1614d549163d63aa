// Reads a JSON array of `{ regex, inputs }`. For each, it writes the answers on the inputs under the
// flag `u` and under the flag `v`, or the message with which the regex was refused.
import { readFileSync } from "node:fs";

function answers({ regex, inputs }, flag) {
  try {
    const whole = new RegExp(`^(?:${regex})$`, flag);
    return { Ok: inputs.map((input) => whole.test(input)) };
  } catch (error) {
    return { Err: error.message };
  }
}

// The flag `v` came with node 20.
const flags = "unicodeSets" in RegExp.prototype ? ["u", "v"] : ["u"];
const cases = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map((it) => flags.map((flag) => [flag, answers(it, flag)]))));
