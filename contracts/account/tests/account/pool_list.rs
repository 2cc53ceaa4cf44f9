use payrill_account::{
    AcceptedPool, Error,
    events::{PoolAccepted, PoolLeftOut, PoolRemoved},
};
use payrill_common::savings::{Pool, PoolKind};
use payrill_testkit::asset::{Asset, classic_account};
use soroban_sdk::{Address, vec};

use crate::{
    doubles::vault::{Fault, Vault},
    fixture::{Fixture, named},
};

fn accept(f: &Fixture, pool: &Pool) -> Result<(), Error> {
    named(f.account.try_accept_pool(pool))
}

fn remove(f: &Fixture, pool: &Address) -> Result<(), Error> {
    named(f.account.try_remove_pool(&f.asset, pool))
}

fn pool_of_new_asset(f: &Fixture) -> Pool {
    let asset = Asset::issue(&f.env).address;
    Pool {
        address: f.env.register(Vault, (&asset,)),
        asset,
        kind: PoolKind::Sep56,
    }
}

#[test]
fn a_pool_is_accepted_left_out_and_brought_back() {
    let f = Fixture::new();
    let vault = f.stranger();
    let pool = f.pool(&vault);
    accept(&f, &pool).unwrap();
    f.assert_emitted(&[&PoolAccepted { pool: pool.clone() }]);
    for left_out in [true, false] {
        f.leave_out(&vault, left_out);
        f.assert_emitted(&[&PoolLeftOut {
            pool: pool.clone(),
            left_out,
        }]);
        let listed = AcceptedPool {
            inherited: false,
            left_out,
            pool: pool.clone(),
            ratio: None,
        };
        assert_eq!(f.account.get_pools(), vec![&f.env, listed]);
    }
}

#[test]
fn a_pool_must_answer_as_its_kind_and_for_its_asset() {
    let f = Fixture::new();
    let vault = f.pool(&f.stranger());
    let lender = Pool {
        address: f.lender(|_| {}).address,
        kind: PoolKind::BlendV2,
        ..vault.clone()
    };
    for wrong in [
        Pool {
            address: classic_account(&f.env),
            ..vault.clone()
        },
        Pool {
            kind: PoolKind::BlendV2,
            ..vault.clone()
        },
        Pool {
            asset: f.wallet.clone(),
            ..vault.clone()
        },
        Pool {
            address: f.wallet.clone(),
            ..vault.clone()
        },
        Pool {
            address: f.asset.clone(),
            ..vault.clone()
        },
        Pool {
            address: f.account.address.clone(),
            ..vault
        },
        Pool {
            kind: PoolKind::Sep56,
            ..lender.clone()
        },
        Pool {
            asset: f.wallet.clone(),
            ..lender
        },
    ] {
        assert_eq!(accept(&f, &wrong), Err(Error::NotAPool), "{wrong:?}");
    }
}

#[test]
fn an_accepted_pool_cannot_come_back_as_another_kind() {
    let f = Fixture::new();
    let address = f.lender(|_| {}).address;
    f.env.register_at(&address, Vault, (&f.asset,));
    let turned = Pool {
        address,
        asset: f.asset.clone(),
        kind: PoolKind::Sep56,
    };
    assert_eq!(accept(&f, &turned), Err(Error::NotAPool));
}

#[test]
fn accepting_a_pool_again_keeps_its_place_its_ratio_and_its_position() {
    let (f, [vault, _]) = Fixture::invested();
    let before = f.account.get_pools();
    accept(&f, &f.pool(&vault)).unwrap();
    assert_eq!(f.account.get_pools(), before);
    vault.set_fault(&Fault::Traps);
    assert_eq!(f.close(), Err(Error::PositionRemains));
}

#[test]
fn an_account_uses_eight_pools_over_all_its_assets() {
    let f = Fixture::new();
    let vaults = [(); 7].map(|()| f.vault(500));
    accept(&f, &pool_of_new_asset(&f)).unwrap();
    let ninth = f.pool(&f.stranger());
    assert_eq!(accept(&f, &ninth), Err(Error::TooManyPools));
    accept(&f, &f.pool(&vaults[0])).unwrap();
    remove(&f, &vaults[0].address).unwrap();
    accept(&f, &ninth).unwrap();
}

#[test]
fn an_account_holds_five_assets_and_an_emptied_one_gives_up_its_place() {
    let f = Fixture::new();
    let assets = [(); 6].map(|()| Asset::issue(&f.env));
    let deposit = |asset: &Asset| {
        asset.mint(&f.owner, 1);
        named(f.account.try_deposit(&asset.address, &1))
    };
    assets[..5].iter().for_each(|asset| deposit(asset).unwrap());
    assert_eq!(deposit(&assets[5]), Err(Error::TooManyAssets));
    assert_eq!(
        accept(&f, &pool_of_new_asset(&f)),
        Err(Error::TooManyAssets)
    );
    deposit(&assets[0]).unwrap();
    f.account.withdraw(&assets[0].address, &2, &2, &f.wallet);
    deposit(&assets[5]).unwrap();
}

#[test]
fn removing_a_pool_brings_its_money_home_or_is_refused() {
    let (f, [first, second]) = Fixture::invested();
    second.set_fault(&Fault::Illiquid(1));
    assert_eq!(remove(&f, &second.address), Err(Error::PositionRemains));

    f.paycheck(5);
    remove(&f, &first.address).unwrap();
    f.assert_emitted(&[&PoolRemoved {
        pool: f.pool(&first),
    }]);
    let balance = f.balance();
    assert_eq!((balance.idle, balance.principal), (600_005, 1_000_005));
    assert_eq!(balance.pools, f.amounts(&[(&second.address, 400_000)]));

    assert_eq!(remove(&f, &first.address), Err(Error::PoolNotAccepted));
    let unknown = f.account.try_set_left_out(&f.asset, &first.address, &true);
    assert_eq!(named(unknown), Err(Error::PoolNotAccepted));
}

#[test]
fn a_pool_that_holds_only_given_shares_is_emptied_on_removal_too() {
    let f = Fixture::new();
    let vault = f.vault(500);
    vault.set_shares(&9);
    remove(&f, &vault.address).unwrap();
    assert_eq!(f.idle(), 9);
}

#[test]
fn an_asset_is_a_contract_and_never_also_a_pool() {
    let f = Fixture::new();
    let vault_of = |asset: &Address| Pool {
        address: f.env.register(Vault, (asset,)),
        asset: asset.clone(),
        kind: PoolKind::Sep56,
    };
    let (accepted, issuer) = (f.vault(500).address, classic_account(&f.env));
    for asset in [&accepted, &issuer] {
        assert_eq!(
            named(f.account.try_deposit(asset, &1)),
            Err(Error::InvalidAsset)
        );
        assert_eq!(accept(&f, &vault_of(asset)), Err(Error::InvalidAsset));
    }
    assert_eq!(
        named(f.account.try_withdraw(&issuer, &1, &0, &f.wallet)),
        Err(Error::InvalidAsset)
    );

    let shares = f.stranger();
    accept(&f, &vault_of(&shares.address)).unwrap();
    assert_eq!(accept(&f, &f.pool(&shares)), Err(Error::NotAPool));

    let address = f.stranger().address;
    f.env.register_at(&address, Vault, (&address,));
    let own_shares = Pool {
        address: address.clone(),
        asset: address,
        kind: PoolKind::Sep56,
    };
    assert_eq!(accept(&f, &own_shares), Err(Error::NotAPool));
}
