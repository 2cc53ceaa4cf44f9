// What the examples share: the server, the deployment, and throwaway accounts.

import { readFileSync } from "node:fs";
import { Asset, contract, Keypair, rpc } from "@stellar/stellar-sdk";

if (!process.argv[2]) {
  console.error("Give the deployment's file, such as deployments/sandbox.json in PAYRILL_HOME.");
  process.exit(2);
}

/** @type {{network_passphrase: string, contracts: Record<string, {id: string}>}} */
const deployment = JSON.parse(readFileSync(process.argv[2], "utf8"));
const networkPassphrase = deployment.network_passphrase;
const rpcUrl = process.env.RPC_URL ?? "http://127.0.0.1:8000";

export const contracts = deployment.contracts;
export const server = new rpc.Server(rpcUrl, { allowHttp: true });
export const xlmToken = Asset.native().contractId(networkPassphrase);

export const XLM = 10_000_000n;
export const DAY = 86_400n;

/** @returns {Promise<Keypair>} */
export async function fundedAccount() {
  const keypair = Keypair.random();
  await server.requestAirdrop(keypair.publicKey());
  return keypair;
}

/**
 * The options of a client whose transactions `keypair` signs and pays for.
 * @param {string} contractId
 * @param {Keypair} keypair
 * @returns {contract.ClientOptions}
 */
export function signedBy(contractId, keypair) {
  return {
    contractId,
    networkPassphrase,
    rpcUrl,
    allowHttp: true,
    publicKey: keypair.publicKey(),
    ...contract.basicNodeSigner(keypair, networkPassphrase),
  };
}

/**
 * Contracts go by the ledger's time, which on the sandbox is not this machine's.
 * @returns {Promise<bigint>}
 */
export async function ledgerTime() {
  return BigInt((await server.getLatestLedger()).closeTime);
}
