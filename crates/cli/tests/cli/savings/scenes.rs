//! Deployments of each release, and vaults that misbehave.

use std::io::Write;
use std::process::{Output, Stdio};

use payrill_client::xdr::{AccountFlags, OperationBody, SetOptionsOp};
use payrill_client::{Address, Call, ToVal};
use wasmparser::{Parser, Payload};

use crate::fixture::{Home, signer, success, text, usdc};

/// A local ledger that 0.1.0 set up, with fresh metrics. The designer has an account on it.
pub fn released() -> Home {
    let home = Home::released();
    home.ok("oracle report");
    home
}

pub fn both_releases() -> [Home; 2] {
    [released(), Home::ready()]
}

/// Standard error of a command that must succeed.
#[track_caller]
pub fn notes(home: &Home, words: &str) -> String {
    let output = home.command(words).output().unwrap();
    let notes = text(&output.stderr);
    success(output);
    notes
}

pub fn answering(home: &Home, words: &str, answer: &str) -> Output {
    let mut command = home.command(words);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    writeln!(child.stdin.take().unwrap(), "{answer}").unwrap();
    child.wait_with_output().unwrap()
}

#[track_caller]
pub fn assert_says(said: &str, expected: &str) {
    assert!(said.contains(expected), "no `{expected}` in:\n{said}");
}

#[derive(Clone, Copy)]
pub enum Vault {
    Sound,
    /// Its `max_redeem` is always zero.
    Locked,
    /// It quotes a unit for each share, whatever it then pays.
    Boastful,
}

impl Vault {
    /// The demo pool, with no interest and with that one change. It can [`lose`] money.
    pub fn deploy(self, home: &Home) -> Address {
        const ZERO: [u8; 2] = [0x42, 0x0b];
        const FIRST_ARGUMENT: [u8; 2] = [0x20, 0];
        let wasm = match self {
            Self::Sound => payrill_wasm::demo_pool::WASM.to_vec(),
            Self::Locked => demo_pool_returning("max_redeem", ZERO),
            Self::Boastful => demo_pool_returning("preview_redeem", FIRST_ARGUMENT),
        };
        let (_server, client) = home.serve();
        let flags = AccountFlags::RevocableFlag as u32 | AccountFlags::ClawbackEnabledFlag as u32;
        let options = SetOptionsOp {
            set_flags: Some(flags),
            ..SetOptionsOp::default()
        };
        client
            .send_classic(&signer("issuer"), vec![OperationBody::SetOptions(options)])
            .unwrap();
        let args = vec![usdc().0.to_val(), 0_u32.to_val()];
        client
            .deploy(&signer("admin"), &wasm, [self as u8; 32], args)
            .unwrap()
    }
}

/// The issuer takes USDC away from a vault.
pub fn lose(home: &Home, vault: &Address, amount: i128) {
    let (_server, client) = home.serve();
    let clawback = Call::<()>::new(&usdc().0, "clawback", vec![vault.to_val(), amount.to_val()]);
    client.send(&signer("issuer"), clawback).unwrap();
}

/// Overwrites an exported function with one instruction, keeping its length.
fn demo_pool_returning(function: &str, instruction: [u8; 2]) -> Vec<u8> {
    const NO_LOCALS: u8 = 0;
    const NOP: u8 = 1;
    const END: u8 = 0x0b;
    let mut wasm = payrill_wasm::demo_pool::WASM.to_vec();
    let (mut imports, mut index, mut bodies) = (0, None, Vec::new());
    for payload in Parser::new(0).parse_all(&wasm) {
        match payload.unwrap() {
            Payload::ImportSection(section) => imports = section.count(),
            Payload::ExportSection(section) => {
                let mut exports = section.into_iter().map(Result::unwrap);
                index = exports
                    .find(|export| export.name == function)
                    .map(|export| export.index);
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.range()),
            _ => {}
        }
    }
    let range = bodies.swap_remove((index.unwrap() - imports) as usize);
    let body = &mut wasm[range];
    body.fill(NOP);
    body[..3].copy_from_slice(&[NO_LOCALS, instruction[0], instruction[1]]);
    *body.last_mut().unwrap() = END;
    wasm
}
