use serde_json::json;
use soroban_env_host::budget::Budget;
use stellar_xdr::*;

use crate::support::*;

/// Sends a call whose declared resources were changed, with a fee that covers any of them.
fn declaring(
    probe: &Probe,
    mut tx: Transaction,
    change: impl FnOnce(&mut SorobanResources),
) -> Outcome {
    change(&mut data(&mut tx).resources);
    set_resource_fee(&mut tx, 400 * XLM);
    probe.run(&tx)
}

/// Grows a list of keys to `length`.
fn pad(keys: &mut VecM<LedgerKey>, length: u32, key: impl Fn(u32) -> LedgerKey) {
    edit(keys, |keys| {
        keys.extend((u32::try_from(keys.len()).unwrap()..length).map(key))
    });
}

#[test]
fn a_short_footprint_fails_and_writes_nothing() {
    let probe = Probe::deploy();
    let without_the_entry =
        |resources: &mut SorobanResources| edit(&mut resources.footprint.read_write, Vec::clear);
    declaring(&probe, probe.put("a", 4), without_the_entry)
        .failed("Trapped")
        .because("outside of the footprint");

    declaring(&probe, probe.put("a", 4), |resources| {
        without_the_entry(resources);
        edit(&mut resources.footprint.read_only, |keys| {
            keys.push(probe.key("a"))
        });
    })
    .failed("Trapped")
    .because("outside of the footprint");

    declaring(&probe, probe.put("a", 4), |resources| {
        edit(&mut resources.footprint.read_only, |keys| {
            keys.retain(|key| *key != probe.code)
        });
    })
    .failed("Trapped");
    assert!(probe.entry(&probe.key("a")).is_null());
}

#[test]
fn a_call_cannot_use_more_than_it_declared() {
    let probe = Probe::deploy();
    declaring(&probe, probe.put("a", 4), |resources| {
        resources.instructions /= 2
    })
    .failed("ResourceLimitExceeded")
    .because("instructions");
    declaring(&probe, probe.put("a", 4), |resources| {
        resources.write_bytes -= 1
    })
    .failed("ResourceLimitExceeded")
    .because("bytes written");

    let reading_an_account = |allowed| {
        declaring(&probe, probe.put("a", 4), |resources| {
            edit(&mut resources.footprint.read_only, |keys| {
                keys.push(probe.user.entry_key())
            });
            resources.disk_read_bytes = allowed;
        })
    };
    reading_an_account(143)
        .failed("ResourceLimitExceeded")
        .because("bytes read from disk: 144");
    reading_an_account(144).succeeded();
}

#[test]
fn a_call_cannot_use_more_memory_than_the_network_allows() {
    let probe = Probe::deploy();
    let mut tx = probe.call("now", &[]);
    let growing = call(&probe.address, "grow", &[bytes(1_024)]);
    edit_operation(&mut tx, 0, |operation| operation.body = growing);
    declaring(&probe, tx, |resources| resources.instructions = 400_000_000)
        .failed("ResourceLimitExceeded")
        .because("bytes of memory");
}

#[test]
fn a_transaction_can_declare_up_to_mainnets_limits_and_no_more() {
    let probe = Probe::deploy();
    let entry = |number: u32| probe.data_key(number.into(), ContractDataDurability::Persistent);
    let account = |number: u32| Key::named(&number.to_string()).entry_key();
    type Declare<'a> = &'a dyn Fn(&mut SorobanResources, u32);
    let limits: [(&str, u32, Declare); 6] = [
        ("instructions", 400_000_000, &|resources, amount| {
            resources.instructions = amount
        }),
        ("bytes read from disk", 200_000, &|resources, amount| {
            resources.disk_read_bytes = amount
        }),
        ("bytes written", 132_096, &|resources, amount| {
            resources.write_bytes = amount
        }),
        ("footprint entries", 400, &|resources, amount| {
            pad(&mut resources.footprint.read_only, amount, entry)
        }),
        ("entries written", 200, &|resources, amount| {
            pad(&mut resources.footprint.read_write, amount, entry)
        }),
        ("entries read from disk", 200, &|resources, amount| {
            pad(&mut resources.footprint.read_only, amount + 2, account)
        }),
    ];
    for (what, limit, declare) in limits {
        let asking = |amount| {
            declaring(&probe, probe.call("now", &[]), |resources| {
                resources.instructions = 100_000_000;
                declare(resources, amount);
            })
        };
        asking(limit + 1)
            .refused("TxSorobanInvalid")
            .because(&format!("{what}: {}", limit + 1));
        asking(limit).succeeded();
    }
}

#[test]
fn a_footprint_holds_each_key_once_and_only_keys_that_a_contract_can_use() {
    let probe = Probe::deploy();
    let adding = |key| {
        declaring(&probe, probe.call("now", &[]), |resources| {
            edit(&mut resources.footprint.read_write, |keys| keys.push(key))
        })
    };
    let of_length = |length| probe.data_key(bytes(length), ContractDataDurability::Persistent);

    adding(probe.code.clone())
        .refused("TxSorobanInvalid")
        .because("twice");
    adding(LedgerKeyTtl::default().into())
        .refused("TxSorobanInvalid")
        .because("no contract can use");
    adding(trustline_key(&probe.user, &probe.user))
        .refused("TxSorobanInvalid")
        .because("no contract can use");
    adding(of_length(200))
        .refused("TxSorobanInvalid")
        .because("key bytes: 252");
    adding(of_length(196)).succeeded();
}

#[test]
fn events_and_the_return_value_share_one_limit() {
    let probe = Probe::deploy();
    // The event and the return value take 68 bytes besides these.
    let emitting =
        |event, result| probe.run(&probe.call("emit", &[list(&[]), bytes(event), bytes(result)]));
    emitting(8_000, 8_316).succeeded();
    emitting(8_000, 8_320)
        .failed("ResourceLimitExceeded")
        .because("return value: 16388");
    emitting(16_320, 0).failed("ResourceLimitExceeded");
}

#[test]
fn an_entry_has_a_largest_size() {
    let probe = Probe::deploy();
    // The entry takes 76 bytes besides these.
    probe.run(&probe.put("a", 65_460)).succeeded();
    probe
        .run(&probe.put("a", 65_464))
        .failed("ResourceLimitExceeded")
        .because("one entry: 65540");
}

#[test]
fn a_transaction_and_the_code_in_it_have_a_largest_size() {
    let probe = Probe::deploy();
    let carrying = |body| {
        let mut tx = probe.call("now", &[]);
        edit_operation(&mut tx, 0, |operation| operation.body = body);
        set_resource_fee(&mut tx, XLM);
        signed(&tx, &[&probe.user])
    };
    let with_argument = |length| carrying(call(&probe.address, "now", &[bytes(length)]));
    let room = 132_096 - with_argument(0).to_xdr(Limits::none()).unwrap().len();
    assert!(probe.send(&with_argument(room)).included);
    probe
        .send(&with_argument(room + 4))
        .refused("TxSorobanInvalid")
        .because("transaction bytes: 132100");

    let upload = host_function(HostFunction::UploadContractWasm(
        vec![0; 131_073].try_into().unwrap(),
    ));
    probe
        .send(&carrying(upload))
        .refused("TxSorobanInvalid")
        .because("WASM bytes");
}

#[test]
fn the_published_cost_model_is_the_hosts_own() {
    let node = Node::start();
    let params = |config_setting_id| {
        let key = LedgerKeyConfigSetting { config_setting_id }.into();
        match read(&node.entry(&key)["xdr"]) {
            LedgerEntryData::ConfigSetting(
                ConfigSettingEntry::ContractCostParamsCpuInstructions(params)
                | ConfigSettingEntry::ContractCostParamsMemoryBytes(params),
            ) => params,
            other => panic!("not a cost model: {other:?}"),
        }
    };
    let host = Budget::default();
    let published = Budget::try_from_configs(
        host.get_cpu_insns_remaining().unwrap(),
        host.get_mem_bytes_remaining().unwrap(),
        params(ConfigSettingId::ContractCostParamsCpuInstructions),
        params(ConfigSettingId::ContractCostParamsMemoryBytes),
    );
    // A budget prints every term of its model.
    assert_eq!(format!("{:?}", published.unwrap()), format!("{host:?}"));
}

#[test]
fn simulation_changes_nothing_and_reports_what_would_change() {
    let probe = Probe::deploy();
    let before = probe.sequence();
    let tx = probe.transaction(
        &probe.user,
        &[call(&probe.address, "put", &[symbol("a"), bytes(4)])],
    );
    let simulated = probe.simulate(&tx);

    assert_eq!(simulated["stateChanges"][0]["type"], "created");
    assert_eq!(
        read::<LedgerKey>(&simulated["stateChanges"][0]["key"]),
        probe.key("a")
    );
    assert_eq!(
        (probe.sequence(), probe.entry(&probe.key("a"))),
        (before, json!(null))
    );

    let leeway = json!({ "instructionLeeway": 3_000_000 });
    let params = json!({ "transaction": text(&signed(&tx, &[])), "resourceConfig": leeway });
    let instructions = |reply: &serde_json::Value| {
        read::<SorobanTransactionData>(&reply["transactionData"])
            .resources
            .instructions
    };
    assert_eq!(
        instructions(&probe.rpc("simulateTransaction", params)),
        instructions(&simulated) + 2_950_000
    );
}

#[test]
fn a_simulation_that_fails_says_why() {
    let probe = Probe::deploy();
    let restore = OperationBody::RestoreFootprint(RestoreFootprintOp::default());
    for (operations, reason) in [
        (
            vec![call(&probe.address, "missing", &[])],
            "HostError: Error(WasmVm, MissingValue)",
        ),
        (
            vec![nothing()],
            "the SetOptions operation cannot be simulated",
        ),
        (vec![restore], "must have a footprint"),
        (vec![], "exactly one operation"),
    ] {
        let reply = probe.simulate(&probe.transaction(&probe.user, &operations));
        assert!(reply["error"].as_str().unwrap().contains(reason), "{reply}");
    }
}
