//! An account's money, for people and for programs.

use anyhow::Result;
use payrill_client::Address;
use payrill_client::savings::{AcceptedPool, Balance};
use payrill_engine::amount::{Currency, show_percent};
use serde_json::{Value, json};

use super::saver::{Saver, owned};
use crate::oracle::{kind_name, token_or_units};
use crate::output::{self, short};
use crate::session::Session;

/// One asset, with the pools that it may go to.
struct Holding {
    token: Currency,
    balance: Balance,
    pools: Vec<AcceptedPool>,
}

pub fn list(session: &Session, json: bool) -> Result<()> {
    let accounts = owned(session)?;
    if json {
        let entries = accounts
            .iter()
            .map(|(account, closed)| json!({"account": account.0.to_string(), "closed": closed}));
        return output::json(&Vec::from_iter(entries));
    }
    if accounts.is_empty() {
        return output::data("No savings accounts.");
    }
    let rows = accounts
        .iter()
        .map(|(account, closed)| [account.0.to_string(), state(*closed).into()]);
    output::data(output::table(&["Account", "State"], rows))
}

pub fn account(saver: &Saver, json: bool) -> Result<()> {
    let account = &saver.account;
    let (settings, owner) = (
        saver.read(account.get_settings())?,
        saver.read(account.get_owner())?,
    );
    let holdings = holdings(saver)?;
    if json {
        let text = |address: Option<Address>| address.map(|address| address.to_string());
        return output::json(&json!({
            "account": account.0.to_string(),
            "owner": text(owner),
            "keeper": text(settings.keeper),
            "risk_profile": settings.risk_profile,
            "closed": settings.closed,
            "assets": Vec::from_iter(holdings.iter().map(Holding::json)),
        }));
    }
    let name = |address: Option<Address>| address.as_ref().map_or("none".into(), short);
    output::data(format_args!(
        "{}\n{}, risk profile {}, owner {}, keeper {}",
        account.0,
        state(settings.closed),
        settings.risk_profile,
        name(owner),
        name(settings.keeper)
    ))?;
    for holding in &holdings {
        output::data(holding.table())?;
        holding.note_unused_pools();
    }
    Ok(())
}

fn holdings(saver: &Saver) -> Result<Vec<Holding>> {
    let pools = saver.read(saver.account.get_pools())?;
    let holding = |balance: Balance| {
        let own = pools
            .iter()
            .filter(|accepted| accepted.pool.asset == balance.asset);
        Holding {
            token: token_or_units(saver.session, &balance.asset),
            pools: own.cloned().collect(),
            balance,
        }
    };
    Ok(saver
        .read(saver.account.get_balances())?
        .into_iter()
        .map(holding)
        .collect())
}

fn state(is_closed: bool) -> &'static str {
    if is_closed { "closed" } else { "open" }
}

impl Holding {
    fn value(&self, accepted: &AcceptedPool) -> Option<i128> {
        self.balance.pools.get(&accepted.pool.address).copied()
    }

    fn gain(&self) -> i128 {
        self.balance.total.saturating_sub(self.balance.principal)
    }

    fn is_impaired(&self, accepted: &AcceptedPool) -> bool {
        self.balance.impaired.contains(&accepted.pool.address)
    }

    fn note_unused_pools(&self) {
        for accepted in &self.pools {
            let cause = match (accepted.inherited, self.is_impaired(accepted)) {
                (true, _) => "was a former owner's choice",
                (_, true) => "has lost money",
                _ => continue,
            };
            let pool = &accepted.pool.address;
            output::note(format_args!(
                "note: {pool} {cause}, and gets no more until you run `payrill savings pool accept`"
            ));
        }
    }

    fn table(&self) -> String {
        let Balance {
            idle,
            total,
            principal,
            ..
        } = self.balance;
        let amounts = self
            .balance
            .pools
            .values()
            .copied()
            .chain([idle, principal]);
        let places = self.token.places(amounts).max(2);
        let figure = |amount| payrill_engine::amount::figure(amount, self.token.decimals, places);
        let in_pools = self.pools.iter().map(|accepted| {
            let pool = &accepted.pool;
            let ratio = accepted.ratio.map_or(String::new(), |ratio| {
                format!(", set to {}", show_percent(ratio))
            });
            let missing = if accepted.left_out {
                "left out"
            } else {
                "no answer"
            };
            [
                format!(
                    "in {} ({}{ratio})",
                    short(&pool.address),
                    kind_name(&pool.kind)
                ),
                self.value(accepted).map_or(missing.into(), figure),
            ]
        });
        let outcome = match self.gain() {
            0.. => "earned",
            _ if self.balance.unreadable.is_empty() => "lost",
            _ => "lost or not counted",
        };
        let sums = [
            ("idle", idle),
            ("total", total),
            ("principal", principal),
            (outcome, self.gain().saturating_abs()),
        ];
        let rows = in_pools.chain(sums.map(|(label, amount)| [label.into(), figure(amount)]));
        output::table(&["", &format!(">{}", self.token.symbol)], rows)
    }

    fn json(&self) -> Value {
        let plain = |amount| self.token.plain(amount);
        let pools = self.pools.iter().map(|accepted| {
            json!({
                "address": accepted.pool.address.to_string(),
                "kind": kind_name(&accepted.pool.kind),
                "value": self.value(accepted).map(plain),
                "left_out": accepted.left_out,
                "inherited": accepted.inherited,
                "impaired": self.is_impaired(accepted),
                "ratio_bps": accepted.ratio,
            })
        });
        json!({
            "asset": self.balance.asset.to_string(),
            "symbol": self.token.symbol,
            "idle": plain(self.balance.idle),
            "total": plain(self.balance.total),
            "principal": plain(self.balance.principal),
            "gain": plain(self.gain()),
            "pools": Vec::from_iter(pools),
        })
    }
}
