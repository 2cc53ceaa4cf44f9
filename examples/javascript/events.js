// Three pledges are made, and then read back from the vault's events, two to a page.

import { Client } from "@payrill/vault";
import { nativeToScVal, scValToNative } from "@stellar/stellar-sdk";
import { contracts, fundedAccount, server, signedBy, XLM } from "./network.js";
import { campaignTerms } from "./terms.js";

const backer = await fundedAccount();
const vault = new Client(signedBy(contracts.vault.id, backer));
const { sequence: startLedger } = await server.getLatestLedger();

const creation = await vault.create_campaign({
  creator: backer.publicKey(),
  terms: await campaignTerms(),
});
const id = (await creation.signAndSend()).result.unwrap();
for (const amount of [10n, 20n, 30n]) {
  const pledge = await vault.contribute({
    id,
    contributor: backer.publicKey(),
    amount: amount * XLM,
  });
  await pledge.signAndSend();
}

const topics = [
  nativeToScVal("contributed", { type: "symbol" }).toXdr("base64"),
  nativeToScVal(id, { type: "u64" }).toXdr("base64"),
  "*",
];
const query = { filters: [{ contractIds: [contracts.vault.id], topics: [topics] }], limit: 2 };

let page = await server.getEvents({ ...query, startLedger });
for (;;) {
  const amounts = page.events.map((event) => scValToNative(event.value) / XLM);
  console.log(`Pledges on this page: ${amounts.join(", ")}`);
  // A server scans only so many ledgers at a time, so a short page need not be the last.
  const ledgerReached = BigInt(page.cursor.split("-")[0]) >> 32n;
  if (amounts.length < query.limit && ledgerReached >= page.latestLedger) break;
  page = await server.getEvents({ ...query, cursor: page.cursor });
}
