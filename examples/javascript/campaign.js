// A creator opens a campaign, and a backer pledges to it.

import { Client } from "@payrill/vault";
import { contracts, fundedAccount, signedBy, XLM } from "./network.js";
import { campaignTerms } from "./terms.js";

const creator = await fundedAccount();
const backer = await fundedAccount();
const asCreator = new Client(signedBy(contracts.vault.id, creator));
const asBacker = new Client(signedBy(contracts.vault.id, backer));

const creation = await asCreator.create_campaign({
  creator: creator.publicKey(),
  terms: await campaignTerms(),
});
const id = (await creation.signAndSend()).result.unwrap();

const pledge = await asBacker.contribute({
  id,
  contributor: backer.publicKey(),
  amount: 200n * XLM,
});
await pledge.signAndSend();

const { state, pledged, terms } = (await asBacker.get_campaign({ id })).result.unwrap();
console.log(`${state.tag}: ${pledged / XLM} of ${terms.target / XLM} XLM pledged`);
