use crate::fixture::*;

fn page(p: &Payroll, cursor: Option<i128>) -> RunPage {
    p.contract.get_run(&p.sender, &p.text("october"), &cursor)
}

#[test]
fn a_run_is_listed_newest_batch_first_and_apart_from_other_runs() {
    let p = Payroll::new();
    let (older, newer) = (p.batch(2), p.batch(1));
    p.contract
        .create_multiple_streams(&p.sender, &p.list(&[older.clone(), newer.clone()]));
    p.create(|terms, _| terms.payroll_run_id = p.text("november"));
    p.contract
        .create_stream(&p.usd.holder(AMOUNT), &p.terms(), &p.payee());

    let expected: Vec<_> = newer
        .payees
        .iter()
        .chain(older.payees)
        .map(|payee| p.id_of(&payee))
        .collect();
    assert_eq!(
        page(&p, None),
        RunPage {
            stream_ids: p.list(&expected),
            next: None
        }
    );
    let unknown = p.contract.get_run(&p.sender, &p.text("never"), &None);
    assert_eq!(
        unknown,
        RunPage {
            stream_ids: p.list(&[]),
            next: None
        }
    );
}

#[test]
fn a_page_holds_whole_batches_up_to_two_hundred_streams() {
    let p = Payroll::new();
    let oldest = p.stream();
    for size in [150, 50] {
        p.contract
            .create_multiple_streams(&p.sender, &p.list(&[p.batch(size)]));
    }
    let first = page(&p, None);
    assert_eq!(first.stream_ids.len(), 200);
    assert_eq!(
        page(&p, first.next),
        RunPage {
            stream_ids: p.ids(&[&oldest]),
            next: None
        }
    );

    let with_cursor =
        |sender, run, cursor| named(p.contract.try_get_run(sender, &p.text(run), &cursor));
    assert_eq!(
        with_cursor(&p.sender, "november", first.next),
        Err(Error::InvalidCursor)
    );
    assert_eq!(
        with_cursor(&p.stranger, "october", first.next),
        Err(Error::InvalidCursor)
    );
    assert_eq!(
        with_cursor(&p.sender, "october", Some(1)),
        Err(Error::InvalidCursor)
    );
}

#[test]
fn many_streams_are_read_in_order_with_gaps_for_unknown_ids() {
    let p = Payroll::new();
    let (first, second) = (p.stream(), p.stream());
    let streams = p
        .contract
        .get_streams(&p.ids(&[&second, &p.unknown_id(), &first]));
    assert_eq!(
        streams,
        p.list(&[Some(p.get(&second)), None, Some(p.get(&first))])
    );

    let read = |count| {
        named(
            p.contract
                .try_get_streams(&p.list(&vec![p.unknown_id(); count])),
        )
    };
    assert_eq!(read(100).unwrap().len(), 100);
    assert_eq!(read(101), Err(Error::TooMany));
}
