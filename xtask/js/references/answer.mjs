// Prints a reference's record for each input of a cfgx command, as `--format jsonl` would.
import { inputs, open, options } from './request.mjs';

const print = (record) => console.log(JSON.stringify(record));
const failure = (error) => ({ status: 'error', reason: error.message });

let answer;
try {
  answer = open(options);
} catch (error) {
  print(failure(error));
}
for (const input of answer ? inputs : []) {
  try {
    print({ input, ...(await answer(input)) });
  } catch (error) {
    print({ input, ...failure(error) });
  }
}
