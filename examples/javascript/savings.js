// A saver opens an account through the factory with a first deposit, and takes some back.

import { Client as Account } from "@payrill/account";
import { Client as Factory } from "@payrill/factory";
import { contracts, fundedAccount, signedBy, XLM, xlmToken } from "./network.js";

const saver = await fundedAccount();
const factory = new Factory(signedBy(contracts.factory.id, saver));

const creation = await factory.create_savings_account({
  user: saver.publicKey(),
  risk_profile: 1,
  index: 0,
  code: (await factory.latest_code()).result,
  pools: [],
  deposit: { asset: xlmToken, amount: 100n * XLM },
});
const account = new Account(signedBy((await creation.signAndSend()).result.unwrap(), saver));

const withdrawal = await account.withdraw({
  asset: xlmToken,
  amount: 40n * XLM,
  min_amount: 40n * XLM,
  to: saver.publicKey(),
});
await withdrawal.signAndSend();

const [balance] = (await account.get_balances()).result;
console.log(`The account holds ${balance.total / XLM} XLM`);
