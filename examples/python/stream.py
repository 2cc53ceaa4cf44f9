"""An employer opens a stream, and its receiver withdraws what they have earned."""

import argparse
import json
import os
from pathlib import Path
from urllib.request import urlopen

from stellar_sdk import Asset, Keypair, SorobanServer, scval
from stellar_sdk.contract import ContractClient
from stellar_sdk.xdr import SCVal

XLM = 10_000_000
DAY = 86_400


def funded_account(server: SorobanServer) -> Keypair:
    keypair = Keypair.random()
    with urlopen(f"{server.get_network().friendbot_url}?addr={keypair.public_key}"):
        return keypair


def call(client: ContractClient, signer: Keypair, function: str, *arguments: SCVal) -> SCVal:
    """Sends a call whose first argument is the signer's address."""
    parameters = [scval.to_address(signer.public_key), *arguments]
    result = client.invoke(function, parameters, signer.public_key, signer).sign_and_submit()
    assert isinstance(result, SCVal)
    return result


def terms(token: str, start_time: int) -> SCVal:
    return scval.to_struct(
        {
            "accrual_frequency": scval.to_uint64(1),
            "auto_topup": scval.to_bool(False),
            "automatic_withdrawal": scval.to_bool(False),
            "cancelable_by_recipient": scval.to_bool(False),
            "cancelable_by_sender": scval.to_bool(True),
            "cliff_percentage": scval.to_uint32(0),
            "cliff_time": scval.to_uint64(0),
            "duration": scval.to_uint64(30 * DAY),
            "pausable": scval.to_bool(True),
            "payroll_run_id": scval.to_string("october"),
            "sender_id": scval.to_string("employer"),
            "start_now": scval.to_bool(False),
            "start_time": scval.to_uint64(start_time),
            "token": scval.to_address(token),
            "transferable_by_recipient": scval.to_bool(True),
            "transferable_by_sender": scval.to_bool(False),
        }
    )


def payee(receiver: Keypair, amount: int) -> SCVal:
    return scval.to_struct(
        {
            "amount": scval.to_int128(amount),
            "initial_buffer_amount": scval.to_int128(0),
            "receiver": scval.to_address(receiver.public_key),
            "receiver_id": scval.to_string("designer"),
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("deployment", type=Path, help="the deployment's file")
    deployment = json.loads(parser.parse_args().deployment.read_text())
    passphrase = deployment["network_passphrase"]
    rpc_url = os.environ.get("RPC_URL", "http://127.0.0.1:8000")

    server = SorobanServer(rpc_url)
    streaming = ContractClient(deployment["contracts"]["streaming"]["id"], rpc_url, passphrase)
    employer, receiver = funded_account(server), funded_account(server)

    # Contracts go by the ledger's time, which on the sandbox is not this machine's.
    ten_days_ago = server.get_latest_ledger().close_time - 10 * DAY
    pay = terms(Asset.native().contract_id(passphrase), ten_days_ago)
    stream_id = call(streaming, employer, "create_stream", pay, payee(receiver, 3_000 * XLM))

    withdrawn = call(streaming, receiver, "withdraw_stream", stream_id, scval.to_void())
    print(f"Withdrew {scval.from_int128(withdrawn) // XLM} of 3000 XLM")


if __name__ == "__main__":
    main()
