//! `payrill sandbox`, and its ledger under processes that are killed or run at once.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;

use payrill_client::xdr::Asset;
use payrill_client::{Client, Options, payment};
use payrill_sandbox::PASSPHRASE;

use crate::fixture::{Home, address, signer, success};

const GIFT: i64 = 100_000_000_000;

/// A `payrill sandbox serve`, which is killed with SIGKILL when dropped.
struct Served {
    child: Child,
    url: String,
}

impl Served {
    fn start(home: &Home) -> Self {
        Self::with(home, "")
    }

    fn with(home: &Home, flags: &str) -> Self {
        let mut command = home.command(&format!("sandbox serve --port 0 {flags}"));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let url = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self { child, url }
    }

    fn client(&self) -> Client {
        Client::connect(&self.url, PASSPHRASE, Options::default()).unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn balance(client: &Client, name: &str) -> Option<i64> {
    client
        .account(&address(name))
        .unwrap()
        .map(|account| account.balance)
}

/// Asks once, and says whether the server answered that it was done.
fn friendbot(url: &str, name: &str) -> bool {
    let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
    agent
        .get(format!("{url}/friendbot?addr={}", address(name)))
        .call()
        .is_ok()
}

#[test]
fn advance_moves_time_and_the_ledger_number_together() {
    let home = Home::empty();
    let start = home.ledger().clock().unwrap();
    assert!(home.ok("sandbox advance 10d").ends_with("ledger 172801.\n"));

    let report = home.json("sandbox advance 1h");
    let time: jiff::Timestamp = report["time"].as_str().unwrap().parse().unwrap();
    assert_eq!(report["ledger"], 173_521);
    assert_eq!(time.as_second().unsigned_abs(), start.time + 241 * 3_600);
}

#[test]
fn a_bad_advance_says_why_and_leaves_the_clock() {
    let home = Home::empty();
    let start = home.ledger().clock().unwrap();
    assert!(
        home.fails("sandbox advance 10")
            .contains("a number and a unit")
    );
    assert!(home.fails("sandbox advance -- -1d").contains("negative"));
    assert!(home.fails("sandbox advance 200y").contains("2106"));
    assert_eq!(home.ledger().clock().unwrap(), start);
}

#[test]
fn a_port_in_use_and_a_damaged_ledger_are_named() {
    let home = Home::empty();
    let served = Served::start(&home);
    let port = served.url.rsplit(':').next().unwrap();
    let refusal = home.fails(&format!("sandbox serve --port {port}"));
    assert!(
        refusal.contains(&format!("cannot listen on 127.0.0.1:{port}")),
        "{refusal}"
    );

    let damaged = Home::empty();
    damaged.write("sandbox/ledger.db", "not a database");
    assert!(
        damaged
            .fails("sandbox advance 1d")
            .contains("ledger.db\" is not a sandbox ledger")
    );
}

#[cfg(unix)]
#[test]
fn serve_stops_cleanly_on_a_signal() {
    let home = Home::empty();
    let mut served = Served::start(&home);
    success(
        Command::new("sh")
            .args(["-c", &format!("kill {}", served.child.id())])
            .output()
            .unwrap(),
    );
    assert!(served.child.wait().unwrap().success());
}

#[test]
fn a_killed_server_keeps_every_ledger_it_confirmed_and_no_part_of_another() {
    let home = Home::empty();
    let person = |number: u32| format!("person-{number}");
    let mut funded = 0;
    for confirmations in [1, 4, 9] {
        let served = Served::start(&home);
        let (url, (confirm, confirmed)) = (served.url.clone(), mpsc::channel());
        let stream = thread::spawn(move || {
            (funded..)
                .take_while(|number| friendbot(&url, &person(*number)) && confirm.send(()).is_ok())
                .count()
        });
        assert_eq!(confirmed.iter().take(confirmations).count(), confirmations);
        drop(served);
        let acknowledged = funded + u32::try_from(stream.join().unwrap()).unwrap();

        // Each ledger after the first created one account, and the kill may have hidden the last.
        let (_server, client) = home.serve();
        funded = home.ledger().clock().unwrap().sequence - 1;
        assert!((acknowledged..=acknowledged + 1).contains(&funded));
        assert!((0..funded).all(|number| balance(&client, &person(number)) == Some(GIFT)));
        assert_eq!(balance(&client, &person(funded)), None);
    }
}

#[test]
fn processes_that_write_at_once_lose_nothing_and_see_each_other() {
    let home = Home::empty();
    let servers = [Served::start(&home), Served::start(&home)];
    let client = servers[0].client();
    client.fund(&address("payee")).unwrap();
    let start = home.ledger().clock().unwrap();

    thread::scope(|scope| {
        for (served, payer) in servers.iter().zip(["first", "second"]) {
            scope.spawn(move || {
                let client = served.client();
                client.fund(&address(payer)).unwrap();
                for _ in 0..10 {
                    let one_stroop = payment(&address("payee"), &Asset::Native, 1).unwrap();
                    client
                        .send_classic(&signer(payer), vec![one_stroop])
                        .unwrap();
                }
            });
        }
        for _ in 0..5 {
            scope.spawn(|| home.advance("5s"));
        }
    });

    for served in &servers {
        let client = served.client();
        let latest = client.latest_ledger().unwrap();
        assert_eq!(
            (latest.sequence, latest.time),
            (start.sequence + 2 + 20 + 5, start.time + 25)
        );
        assert_eq!(balance(&client, "payee"), Some(GIFT + 20));
    }
}

fn deploy(home: &Home) -> String {
    let mut script = Command::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../scripts/deploy.sh"
    ));
    script
        .env_clear()
        .envs(std::env::vars_os().filter(|(name, _)| name == "PATH"))
        .env("HOME", home.path())
        .env("PAYRILL_HOME", home.path())
        .env("PAYRILL", env!("CARGO_BIN_EXE_payrill"))
        .current_dir(home.path());
    success(script.output().unwrap())
}

fn lose_the_record(home: &Home) {
    std::fs::remove_file(home.path().join("deployments/sandbox.json")).unwrap();
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn the_deploy_script_finds_what_init_deployed_without_its_file() {
    let home = Home::ready();
    let (before, factory) = (home.ledger().clock().unwrap(), home.contract("factory"));
    lose_the_record(&home);
    deploy(&home);
    assert_eq!(
        (home.ledger().clock().unwrap(), home.contract("factory")),
        (before, factory)
    );
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn the_deploy_script_and_init_agree_on_the_local_ledger() {
    let home = Home::empty();
    let deployed = deploy(&home);
    lose_the_record(&home);
    home.ok("init");
    for contract in ["streaming", "vault", "oracle", "factory"] {
        assert!(deployed.contains(&home.contract(contract).to_string()));
    }
    home.write(
        "pay.csv",
        format!("receiver,amount\n{},30\n", address("designer")),
    );
    home.ok("payroll run pay.csv --run first --duration 30d --yes");

    let before = home.ledger().clock().unwrap();
    assert_eq!(deploy(&home), deployed);
    assert_eq!(home.ledger().clock().unwrap(), before);
}

#[test]
fn with_a_block_time_pay_accrues_by_itself_and_other_commands_share_the_ledger() {
    let home = Home::ready();
    home.write(
        "pay.csv",
        format!("id,receiver,amount\n1,{},100\n", address("designer")),
    );
    let served = Served::with(&home, "--block-time 1s");
    let remotely = |words: &str| {
        let mut command = home.command(words);
        command.args(["--rpc-url", &served.url, "--network", "local", "--yes"]);
        success(command.output().unwrap())
    };
    remotely("payroll run pay.csv --run june --duration 1s");
    // Each waits for a ledger, so that the second is over.
    remotely("account create analyst --usdc 1");
    remotely("account create analyst --usdc 1");
    home.ok("stream withdraw --run june --source designer");
    assert_eq!(home.balance("designer"), 100 * crate::fixture::USDC);

    for (flags, phrase) in [
        ("5s", "already running"),
        ("0s", "from 1s to 1h"),
        ("2h", "from 1s to 1h"),
    ] {
        let refusal = home.fails(&format!("sandbox serve --port 0 --block-time {flags}"));
        crate::mentions(&refusal, &[phrase]);
    }
}
