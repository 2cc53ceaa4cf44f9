// A contract refuses a call in simulation, before anything is signed or paid.

import assert from "node:assert";
import { Client, Errors } from "@payrill/streaming";
import { rpc } from "@stellar/stellar-sdk";
import { contracts, fundedAccount, signedBy } from "./network.js";

const streaming = new Client(signedBy(contracts.streaming.id, await fundedAccount()));
const { result, simulation } = await streaming.get_stream({ stream_id: Buffer.alloc(32) });
assert(result.isErr() && simulation && rpc.Api.isSimulationError(simulation));

// The SDK gives the error's sentence. Its code, and so its name, is in the simulation.
const code = Number(/Error\(Contract, #(\d+)\)/.exec(simulation.error)?.[1]);
const name = Errors[/** @type {keyof typeof Errors} */ (code)].message;
console.log(`${name} (${code}): ${result.unwrapErr().message}`);
