//! The oracle, the factory and a pool to earn in.

use payrill_client::oracle::{Metrics, Oracle, Pool, PoolKind, Report, Sep56Vault};
use payrill_client::{Address, ToVal};

use super::contracts::Init;
use crate::error::Result;
use crate::local::{self, KEEPER};
use crate::oracle::history::{History, Sample};

/// 5%, in basis points.
const DEMO_APR: u32 = 500;
/// The ten million USDC from which the demo pool pays its interest.
const SPONSORSHIP: i128 = 100_000_000_000_000;

pub fn deploy(init: &mut Init) -> Result<()> {
    let (admin, reporter) = (init.admin.address(), local::key(KEEPER).address());
    let args = vec![init.usdc.to_val(), DEMO_APR.to_val()];
    let pool = Pool {
        address: init.contract("demo-pool", args)?,
        asset: init.usdc.clone(),
        kind: PoolKind::Sep56,
    };
    let args = vec![
        admin.to_val(),
        vec![reporter].to_val(),
        1_u32.to_val(),
        vec![&pool].to_val(),
    ];
    let oracle = init.contract("oracle", args)?;
    init.factory(&oracle)?;
    sponsor(init, &pool.address)?;
    report_first(init, &Oracle(oracle), &pool)
}

/// The issuer pays, since what it sends is newly issued.
fn sponsor(init: &Init, pool: &Address) -> Result<()> {
    let (client, vault, issuer) = (
        &init.engine.client,
        Sep56Vault(pool.clone()),
        init.issuer.address(),
    );
    if client.read(vault.total_supply())? == 0 {
        client.send(
            &init.issuer,
            vault.deposit(SPONSORSHIP, pool, &issuer, &issuer),
        )?;
    }
    Ok(())
}

/// Measuring a vault's APR takes an hour, so the first report states the pool's own rate.
fn report_first(init: &Init, oracle: &Oracle, pool: &Pool) -> Result<()> {
    let (engine, reporter) = (init.engine, local::key(KEEPER));
    let (client, pool_id) = (&engine.client, pool.id()?);
    // Someone may have changed the oracle since an earlier `init`, and that stands.
    let is_wanted = client.read(oracle.list_tracked_pools())?.contains(&pool_id)
        && client.read(oracle.get_reporters())?.reporters == [reporter.address()]
        && oracle.fresh_metrics(client, &pool_id)?.is_none();
    if !is_wanted {
        return Ok(());
    }
    let state = Sep56Vault(pool.address.clone()).state(client, &pool.asset)?;
    let mut history = History::load(engine)?;
    history.record(
        &pool_id,
        Sample {
            time: engine.now()?,
            price: state.share_price,
        },
    );
    history.save(engine)?;
    let metrics = Metrics {
        apr: DEMO_APR,
        ..state.metrics(state.share_price, 0)
    };
    client.send(
        &reporter,
        oracle.update_pool_metrics(&reporter.address(), &[Report { metrics, pool_id }]),
    )?;
    Ok(())
}
