//! Plays a story on a calm network, then through a faulty pool, and holds the second to the first.
//!
//! `PAYRILL_FAULT_SEEDS=0..50` tries more seeds, and `17..18` repeats one.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use payrill_client::xdr::{
    ContractDataDurability, LedgerEntry, LedgerEntryData, Limits, ReadXdr, ScVal,
};

use super::node::database;
use super::weather::{Cut, Pool};
use crate::fixture::{Home, success};
use crate::proxy::{Proxy, Reply, narrow};

pub enum Step {
    /// A command that may be cut off, and is then repeated at once.
    Run(&'static str),
    /// The same for one that makes something new each time, so that its user looks before
    /// repeating it. What it prints stands for `{id}` in later steps.
    Create(&'static str),
    /// A command that only writes a file, and is not cut off.
    Write(&'static str),
    Wait(&'static str),
}

pub struct Story {
    /// Written to `pay.csv`.
    pub sheet: String,
    /// Whether a transaction has room for only four new streams.
    pub is_narrow: bool,
    pub steps: &'static [Step],
}

/// What a step did on the calm network.
struct Outcome {
    words: String,
    printed: String,
    state: BTreeSet<String>,
}

impl Story {
    pub fn replay(&self) {
        let outcomes = self.play_calmly();
        for seed in seeds() {
            let trial = Trial::start(self, format!("{seed} {}", outcomes[0].words));
            for (step, outcome) in self.steps.iter().zip(&outcomes) {
                trial.play(step, outcome);
            }
            trial.pool.lock().unwrap().settle();
            trial.check_state(outcomes.last().unwrap(), "");
        }
    }

    fn home(&self) -> Home {
        let home = Home::ready();
        home.write("pay.csv", &self.sheet);
        home
    }

    fn play_calmly(&self) -> Vec<Outcome> {
        let (home, is_narrow, mut id) = (self.home(), self.is_narrow, String::new());
        let proxy = Proxy::start(&home, move |request| narrowed(is_narrow, request.pass()));
        let mut before = state(&home);
        let play = |step: &Step| {
            let words = match step {
                Step::Run(words) | Step::Create(words) | Step::Write(words) => {
                    format!("{} --yes", words.replace("{id}", &id))
                }
                Step::Wait(duration) => format!("sandbox advance {duration}"),
            };
            let printed = success(proxy.command(&home, &words).output().unwrap());
            if let Step::Create(_) = step {
                id = printed.trim().into();
            }
            let state = state(&home);
            assert!(
                matches!(step, Step::Wait(_) | Step::Write(_)) || state != before,
                "`{words}` does nothing"
            );
            before.clone_from(&state);
            Outcome {
                words,
                printed,
                state,
            }
        };
        self.steps.iter().map(play).collect()
    }
}

struct Trial {
    seed: String,
    home: Home,
    pool: Arc<Mutex<Pool>>,
    proxy: Proxy,
}

struct Attempt {
    has_succeeded: bool,
    stdout: String,
    /// Both streams.
    said: String,
    cut: Option<Cut>,
    is_unconfirmed: bool,
}

impl Trial {
    fn start(story: &Story, seed: String) -> Self {
        let (home, is_narrow) = (story.home(), story.is_narrow);
        let pool = Arc::new(Mutex::new(Pool::new(&home, seed.clone())));
        let shared = pool.clone();
        let proxy = Proxy::start(&home, move |request| {
            narrowed(is_narrow, shared.lock().unwrap().answer(request))
        });
        Self {
            seed,
            home,
            pool,
            proxy,
        }
    }

    fn play(&self, step: &Step, calm: &Outcome) {
        if let Step::Wait(_) = step {
            self.pool.lock().unwrap().settle();
            self.home.ok(&calm.words);
            return self.pool.lock().unwrap().settle();
        }
        self.pool.lock().unwrap().log.clear();
        if let Step::Write(_) = step {
            let only = self.attempt(&calm.words, false);
            return self.check(only.has_succeeded, "it gave up", calm, &only.said);
        }
        let before = state(&self.home);
        let first = self.attempt(&calm.words, true);
        let mut said = first.said.clone();
        if first.has_succeeded {
            let is_same = without_fees(&first.stdout) == without_fees(&calm.printed);
            // An outage can cost it some detail, but not the truth.
            let fault = format!("it should have printed\n{}", calm.printed);
            self.check(is_same || first.cut.is_some(), &fault, calm, &said);
            return self.check_state(calm, &said);
        }
        self.check(first.cut.is_some(), "it gave up", calm, &said);
        if first.cut == Some(Cut::Outage) {
            let has_listed = ["was applied", "Not changed:"]
                .iter()
                .any(|words| said.contains(words));
            let is_owned_up = match first.is_unconfirmed {
                true => said.contains("not confirmed"),
                false => has_listed || !first.stdout.is_empty() || state(&self.home) == before,
            };
            self.check(is_owned_up, "it hid a transaction", calm, &said);
        }
        if let Step::Create(_) = step {
            said += &self.attempt("account show", false).said;
        }
        let may_be_undone = first.is_unconfirmed && matches!(step, Step::Run(_));
        if may_be_undone || state(&self.home) != calm.state {
            said += &self.attempt(&calm.words, false).said;
        }
        self.check_state(calm, &said);
    }

    fn attempt(&self, words: &str, may_be_cut: bool) -> Attempt {
        self.pool.lock().unwrap().begin(may_be_cut);
        let files = ["stdout", "stderr"].map(|name| self.home.path().join(name));
        let mut command = self.proxy.command(&self.home, words);
        // Each eviction raises the bid tenfold.
        command.env("PAYRILL_MAX_INCLUSION_FEE", "10000000");
        command.stdout(File::create(&files[0]).unwrap());
        command.stderr(File::create(&files[1]).unwrap());
        let mut child = command.spawn().unwrap();
        while child.try_wait().unwrap().is_none() {
            if self.pool.lock().unwrap().cut == Some(Cut::Kill) {
                child.kill().unwrap();
            }
            thread::sleep(Duration::from_millis(20));
        }
        let [stdout, stderr] = files.map(|file| fs::read_to_string(file).unwrap());
        let mut pool = self.pool.lock().unwrap();
        if pool.cut == Some(Cut::Outage) {
            pool.drain();
        }
        Attempt {
            has_succeeded: child.wait().unwrap().success(),
            said: format!("$ payrill {words}\n{stderr}{stdout}"),
            stdout,
            cut: pool.cut,
            is_unconfirmed: pool.is_unconfirmed,
        }
    }

    #[track_caller]
    fn check_state(&self, calm: &Outcome, said: &str) {
        let state = state(&self.home);
        let (missing, extra) = (&calm.state - &state, &state - &calm.state);
        let fault = format!("the ledger holds\n{extra:#?}\nin place of\n{missing:#?}");
        self.check(state == calm.state, &fault, calm, said);
    }

    #[track_caller]
    fn check(&self, holds: bool, fault: &str, calm: &Outcome, said: &str) {
        let log = self.pool.lock().unwrap().log.join("\n");
        assert!(
            holds,
            "seed `{}`, `{}`: {fault}\n\n{said}\n{log}",
            self.seed, calm.words
        );
    }
}

fn seeds() -> Range<u32> {
    let Ok(text) = std::env::var("PAYRILL_FAULT_SEEDS") else {
        return 0..2;
    };
    let (first, end) = text.split_once("..").expect("seeds are written 0..50");
    first.parse().unwrap()..end.parse().unwrap()
}

fn narrowed(is_narrow: bool, reply: Reply) -> Reply {
    match reply {
        Reply::Result(result) if is_narrow => Reply::Result(narrow(result)),
        reply => reply,
    }
}

/// Every token balance and all that contracts store, less nonces and what depends on a ledger's number.
fn state(home: &Home) -> BTreeSet<String> {
    let describe = |bytes: Vec<u8>| match LedgerEntry::from_xdr(bytes, Limits::none()).unwrap().data
    {
        LedgerEntryData::Trustline(line) => {
            Some(format!("{} holds {}", line.account_id, line.balance))
        }
        LedgerEntryData::ContractData(data) if !matches!(data.key, ScVal::LedgerKeyNonce(_)) => {
            let value = match (data.durability, &data.val) {
                // An allowance: its amount, and then its last ledger.
                (ContractDataDurability::Temporary, ScVal::Map(Some(fields))) => &fields[0].val,
                (_, value) => value,
            };
            Some(serde_json::json!([data.contract, data.key, value]).to_string())
        }
        _ => None,
    };
    let database = database(home.path());
    let mut select = database.prepare("SELECT entry FROM entries").unwrap();
    let entries = select.query_map([], |row| row.get(0)).unwrap();
    entries.map(Result::unwrap).filter_map(describe).collect()
}

/// Network fees are in XLM, and depend on a ledger's number.
fn without_fees(text: &str) -> Vec<&str> {
    let words = Vec::from_iter(text.split_whitespace());
    let is_fee = |index: usize| {
        words
            .get(index + 1)
            .is_some_and(|next| next.starts_with("XLM"))
    };
    let kept = (0..words.len()).filter(|index| !is_fee(*index));
    kept.map(|index| words[index]).collect()
}
