// A payroll service sends a call and pays its fee. The employer authorises it, and only it.

import { Client } from "@payrill/streaming";
import { contracts, fundedAccount, server, signedBy, XLM } from "./network.js";
import { payTerms } from "./terms.js";

const service = await fundedAccount();
const employer = await fundedAccount();
const receiver = await fundedAccount();
const asService = new Client(signedBy(contracts.streaming.id, service));

const creation = await asService.create_stream({
  sender: employer.publicKey(),
  terms: await payTerms(),
  payee: {
    receiver: receiver.publicKey(),
    receiver_id: "designer",
    amount: 3_000n * XLM,
    initial_buffer_amount: 0n,
  },
});

await creation.signAuthEntries({
  address: employer.publicKey(),
  signAuthEntry: signedBy(contracts.streaming.id, employer).signAuthEntry,
});
// Checking a signature takes resources that the first simulation could not count.
await creation.simulate();
await creation.signAndSend();

const { balance } = await server.getAccountEntry(employer.publicKey());
console.log(`The employer paid no fee, and has exactly ${Number(balance) / Number(XLM)} XLM left`);
