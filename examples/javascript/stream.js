// An employer opens a stream, and its receiver withdraws what they have earned.

import { Client } from "@payrill/streaming";
import { contracts, fundedAccount, signedBy, XLM } from "./network.js";
import { payTerms } from "./terms.js";

const employer = await fundedAccount();
const receiver = await fundedAccount();
const asEmployer = new Client(signedBy(contracts.streaming.id, employer));
const asReceiver = new Client(signedBy(contracts.streaming.id, receiver));

const creation = await asEmployer.create_stream({
  sender: employer.publicKey(),
  terms: await payTerms(),
  payee: {
    receiver: receiver.publicKey(),
    receiver_id: "designer",
    amount: 3_000n * XLM,
    initial_buffer_amount: 0n,
  },
});
const stream_id = (await creation.signAndSend()).result.unwrap();

const withdrawal = await asReceiver.withdraw_stream({
  caller: receiver.publicKey(),
  stream_id,
  amount: undefined,
});
await withdrawal.signAndSend();

// A read is only simulated: it needs no signature and costs nothing.
const { status, withdrawn, payee } = (await asReceiver.get_stream({ stream_id })).result.unwrap();
console.log(`${status.tag}: withdrew ${withdrawn / XLM} of ${payee.amount / XLM} XLM`);
