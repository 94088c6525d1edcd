// Prints the seconds that a reference takes over a cfgx command's inputs, without Node's start-up.
import { inputs, open, options } from './request.mjs';

const started = process.hrtime.bigint();
const answer = open(options);
for (const input of inputs) {
  const record = answer(input);
  // Only a peer that is asynchronous pays for waiting.
  if ((record instanceof Promise ? await record : record).status === 'missing') throw new Error(`${input} is missing`);
}
console.log(Number(process.hrtime.bigint() - started) / 1e9);
