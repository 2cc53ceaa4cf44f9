//! The engine as a program other than the command uses it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use payrill_client::{Client, Options};
use payrill_engine::local::{self, EMPLOYER, PASSPHRASE};
use payrill_engine::payroll::{self, Choices, Order, Run, Start, Tally};
use payrill_engine::streams::RunName;
use payrill_engine::{
    Authority, Deployment, Engine, Error, Home, Plan, Progress, Remedy, Row, Site, init,
};
use payrill_sandbox::{Ledger, Server};
use tempfile::TempDir;

struct Fixture {
    engine: Engine,
    progress: Arc<Mutex<Vec<Progress>>>,
    folder: TempDir,
    _server: Server,
}

impl Fixture {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let home = Home(folder.path().into());
        let server = Ledger::open(home.ledger()).unwrap().serve(0).unwrap();
        let client = Client::connect(server.url(), PASSPHRASE, Options::default()).unwrap();
        let site = Site {
            deployment: Deployment::named(&home, "sandbox", PASSPHRASE).unwrap(),
            home,
            passphrase: PASSPHRASE.into(),
            overrides: BTreeMap::new(),
        };
        let progress = Arc::<Mutex<Vec<_>>>::default();
        let heard = progress.clone();
        let engine = Engine::new(client, site, move |step| heard.lock().unwrap().push(step));
        init::run(&engine, &[]).unwrap();
        Self {
            engine,
            progress,
            folder,
            _server: server,
        }
    }

    /// Plans the run `june`, which pays each of so many people this amount.
    fn plan(&self, people: usize, amount: u32) -> Result<Plan<Tally>, Error> {
        let to = local::key("designer").address();
        let rows = String::from_iter((0..people).map(|id| format!("p{id},{to},{amount}\n")));
        let file = self.folder.path().join("pay.csv");
        std::fs::write(&file, format!("id,receiver,amount\n{rows}")).unwrap();
        let order = Order {
            run: "june".into(),
            sheet: payrill_sheet::read(&file, &Default::default()).unwrap(),
            choices: Choices {
                duration: Some(86_400),
                ..Choices::default()
            },
            amend: false,
            allow_ended: false,
        };
        let token = self.engine.token(&local::usdc_address()?)?;
        match payroll::start(&self.engine, &employer().address(), token, order)? {
            Start::Plan(plan) => Ok(*plan),
            Start::Complete(_) => panic!("the run is complete"),
        }
    }

    fn streams(&self) -> Result<usize, Error> {
        let name = RunName::new(&employer().address(), "june");
        Ok(Run::load(&self.engine, name, None)?.streams.len())
    }
}

fn employer() -> Authority {
    Authority::Key(local::key(EMPLOYER))
}

#[test]
fn a_plan_sends_nothing_until_its_own_account_authorises_it() {
    let fixture = Fixture::new();
    let plan = fixture.plan(2, 100).unwrap();
    assert!(
        plan.summary
            .facts
            .contains(&("Total", "200.00 USDC".into()))
    );
    let refusal = plan.send(&fixture.engine, &Authority::Key(local::key("analyst")));
    assert!(matches!(refusal, Err(Error::Invalid(_))));
    assert!(matches!(fixture.streams(), Err(Error::NotFound(_))));

    let tally = fixture
        .plan(2, 100)
        .unwrap()
        .send(&fixture.engine, &employer())
        .unwrap();
    assert_eq!((tally.streams, fixture.streams().unwrap()), (2, 2));
    let last = fixture.progress.lock().unwrap().pop();
    assert_eq!(last, Some(Progress::Advanced { done: 2, total: 2 }));
}

#[test]
fn a_refusal_has_its_rows_and_its_remedy_as_data() {
    let fixture = Fixture::new();
    fixture
        .plan(1, 100)
        .unwrap()
        .send(&fixture.engine, &employer())
        .unwrap();
    let Err(Error::Rows { findings, .. }) = fixture.plan(2, 100) else {
        panic!("a longer sheet was not refused by its rows");
    };
    assert_eq!(
        findings[0].rows,
        [Row {
            number: Some(3),
            id: "p1".into()
        }]
    );
    assert_eq!(findings[0].remark.remedy, Some(Remedy::Amend));
}
