use crate::rig::{Rig, root, run};

/// A deployment on a ledger whose clock has left the SDKs' wall clock behind.
fn deployed() -> Rig {
    let rig = Rig::start();
    run(&mut rig.deploy_script()).succeeded();
    rig.advance_days(10);
    rig
}

fn example(rig: &Rig, interpreter: &str, file: &str) -> String {
    let script = root().join("examples").join(file);
    run(rig
        .command(interpreter)
        .arg(script)
        .arg(rig.record_path("sandbox")))
    .succeeded()
}

#[test]
#[ignore = "needs stellar-cli, Node and the bindings; make test runs it"]
fn the_javascript_examples_run() {
    let rig = deployed();
    for (file, printed) in [
        ("stream.js", "Streaming: withdrew 1000 of 3000 XLM"),
        ("campaign.js", "Open: 200 of 500 XLM pledged"),
        ("savings.js", "The account holds 60 XLM"),
        (
            "second-party.js",
            "The employer paid no fee, and has exactly 7000 XLM left",
        ),
        (
            "events.js",
            "Pledges on this page: 10, 20\nPledges on this page: 30",
        ),
        ("error.js", "NotFound (5100): There is no such stream."),
    ] {
        assert_eq!(
            example(&rig, "node", &format!("javascript/{file}")),
            printed
        );
    }
}

#[test]
#[ignore = "needs stellar-cli and the Python SDK; make test runs it"]
fn the_python_example_runs() {
    assert_eq!(
        example(&deployed(), "payrill-python", "python/stream.py"),
        "Withdrew 1000 of 3000 XLM"
    );
}
