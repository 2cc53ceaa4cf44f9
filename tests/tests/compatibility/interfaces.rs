//! Functions, types, error codes and events, as each shipped WASM declares them.

use payrill_client::xdr::{
    Limited, Limits, ReadXdr, ScMetaEntry, ScSpecEntry, ScSpecEventParamLocationV0, ScSpecTypeDef,
    ScSpecUdtUnionCaseV0,
};
use payrill_wasm::{account, factory, oracle, salary, streaming, vault};

use crate::promises::{Promises, assert_kept, broken, joined};

const CONTRACTS: [(&str, &[u8]); 6] = [
    ("streaming", streaming::WASM),
    ("salary", salary::WASM),
    ("vault", vault::WASM),
    ("oracle", oracle::WASM),
    ("factory", factory::WASM),
    ("account", account::WASM),
];

#[test]
fn every_released_interface_still_holds() {
    for (name, wasm) in CONTRACTS {
        assert_kept(&format!("{name}.interface"), &promises(&spec(wasm)));
    }
}

#[test]
fn every_wasm_carries_its_name_and_version() {
    for (name, wasm) in CONTRACTS {
        let meta: Vec<String> = section(wasm, "contractmetav0")
            .into_iter()
            .map(|ScMetaEntry::ScMetaV0(entry)| format!("{}={}", entry.key, entry.val))
            .collect();
        assert!(meta.contains(&format!("name=payrill-{name}")), "{meta:?}");
        assert!(
            meta.contains(&format!("version={}", env!("CARGO_PKG_VERSION"))),
            "{meta:?}"
        );
    }
}

#[test]
fn a_removal_or_a_change_breaks_a_promise_and_an_addition_does_not() {
    let whole = spec(streaming::WASM);
    let record = |spec: &[ScSpecEntry]| Vec::from_iter(promises(spec)).join("\n");
    for index in 0..whole.len() {
        let mut fewer = whole.clone();
        let entry = fewer.remove(index);
        assert!(
            !broken(&record(&whole), &promises(&fewer)).is_empty(),
            "removed {entry:?}"
        );
        assert!(
            broken(&record(&fewer), &promises(&whole)).is_empty(),
            "added {entry:?}"
        );
    }

    let mut renumbered = whole.clone();
    for entry in &mut renumbered {
        if let ScSpecEntry::UdtErrorEnumV0(errors) = entry
            && errors.name.as_slice() == b"Error"
        {
            let mut cases = errors.cases.to_vec();
            cases[0].value = 1;
            errors.cases = cases.try_into().unwrap();
        }
    }
    assert_eq!(
        broken(&record(&whole), &promises(&renumbered)),
        ["error Error::NotFound = 5100"]
    );
}

fn spec(wasm: &[u8]) -> Vec<ScSpecEntry> {
    section(wasm, "contractspecv0")
}

fn section<T: ReadXdr>(wasm: &[u8], name: &str) -> Vec<T> {
    let mut entries = Vec::new();
    for payload in wasmparser::Parser::new(0).parse_all(wasm) {
        if let wasmparser::Payload::CustomSection(section) = payload.unwrap()
            && section.name() == name
        {
            let mut bytes = Limited::new(section.data(), Limits::none());
            entries.extend(T::read_xdr_iter(&mut bytes).map(Result::unwrap));
        }
    }
    entries
}

fn promises(spec: &[ScSpecEntry]) -> Promises {
    spec.iter().flat_map(describe).collect()
}

/// An enum gets a line for each case, so that it can gain one. Docs are free to change.
fn describe(entry: &ScSpecEntry) -> Vec<String> {
    match entry {
        ScSpecEntry::FunctionV0(function) => vec![format!(
            "fn {}({}) -> ({})",
            function.name.0,
            joined(&function.inputs, |input| format!(
                "{}: {}",
                input.name,
                type_name(&input.type_)
            )),
            joined(&function.outputs, type_name),
        )],
        ScSpecEntry::UdtStructV0(record) => vec![format!(
            "struct {} {{ {} }}",
            record.name,
            joined(&record.fields, |field| format!(
                "{}: {}",
                field.name,
                type_name(&field.type_)
            )),
        )],
        ScSpecEntry::UdtUnionV0(union) => {
            Vec::from_iter(union.cases.iter().map(|case| match case {
                ScSpecUdtUnionCaseV0::VoidV0(case) => {
                    format!("union {}::{}", union.name, case.name)
                }
                ScSpecUdtUnionCaseV0::TupleV0(case) => {
                    format!(
                        "union {}::{}({})",
                        union.name,
                        case.name,
                        joined(&case.type_, type_name)
                    )
                }
            }))
        }
        ScSpecEntry::UdtEnumV0(codes) => Vec::from_iter(
            codes
                .cases
                .iter()
                .map(|case| format!("enum {}::{} = {}", codes.name, case.name, case.value)),
        ),
        ScSpecEntry::UdtErrorEnumV0(errors) => Vec::from_iter(
            errors
                .cases
                .iter()
                .map(|case| format!("error {}::{} = {}", errors.name, case.name, case.value)),
        ),
        ScSpecEntry::EventV0(event) => vec![format!(
            "event {} [{}] {:?} {{ {} }}",
            event.name.to_utf8_string_lossy(),
            joined(&event.prefix_topics, |topic| topic.0.to_string()),
            event.data_format,
            joined(&event.params, |param| {
                let is_topic = param.location == ScSpecEventParamLocationV0::TopicList;
                format!(
                    "{}{}: {}",
                    if is_topic { "topic " } else { "" },
                    param.name,
                    type_name(&param.type_)
                )
            }),
        )],
    }
}

fn type_name(definition: &ScSpecTypeDef) -> String {
    match definition {
        ScSpecTypeDef::Option(option) => format!("Option<{}>", type_name(&option.value_type)),
        ScSpecTypeDef::Result(result) => format!(
            "Result<{}, {}>",
            type_name(&result.ok_type),
            type_name(&result.error_type)
        ),
        ScSpecTypeDef::Vec(vec) => format!("Vec<{}>", type_name(&vec.element_type)),
        ScSpecTypeDef::Map(map) => format!(
            "Map<{}, {}>",
            type_name(&map.key_type),
            type_name(&map.value_type)
        ),
        ScSpecTypeDef::Tuple(tuple) => format!("({})", joined(&tuple.value_types, type_name)),
        ScSpecTypeDef::BytesN(bytes) => format!("BytesN<{}>", bytes.n),
        ScSpecTypeDef::Udt(named) => named.name.to_string(),
        simple => simple.name().to_owned(),
    }
}
