// Reads a JSON array of `{ regex, schema, inputs }`. For each, it writes the answers on the inputs of the
// regex under the flags `u` and `v`, and of the schema, or the message with which one was refused.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";

// This only turns a hang into an error. A case takes a few milliseconds.
const PATIENCE_MS = 30_000;

function answers(inputs, makeTest) {
  try {
    const run = () => inputs.map(makeTest());
    return { Ok: runInNewContext("run()", { run }, { timeout: PATIENCE_MS }) };
  } catch (error) {
    return { Err: error.message };
  }
}

function regexTest(regex, flag) {
  const compiled = new RegExp(regex, flag);
  return (input) => compiled.test(input);
}

// The keywords that Kleene writes, as a validator in JavaScript reads them.
function schemaTest({ pattern = "", minLength = 0, maxLength = Infinity, not, allOf = [], anyOf }) {
  const matches = regexTest(pattern, "u");
  const [refused, all, any] = [not && [not], allOf, anyOf].map((it) => it?.map(schemaTest));
  return (input) => {
    const { length } = [...input];
    const holds = (test) => test(input);
    return (
      matches(input) && minLength <= length && length <= maxLength && !refused?.some(holds) &&
      all.every(holds) && (!any || any.some(holds))
    );
  };
}

// The flag `v` came with node 20.
const flags = "unicodeSets" in RegExp.prototype ? ["u", "v"] : ["u"];

function readings({ regex, schema, inputs }) {
  const ofRegex = (flag) => [`node under ${flag}`, answers(inputs, () => regexTest(`^(?:${regex})$`, flag))];
  const ofSchema = schema ? [["node on the schema", answers(inputs, () => schemaTest(schema))]] : [];
  return [...(regex === null ? [] : flags.map(ofRegex)), ...ofSchema];
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(readings)));
