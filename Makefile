TOOLS ?= $(or $(PAYRILL_TOOLS),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/payrill)
export PATH := $(TOOLS)/bin:$(PATH)
export PAYRILL_TOOLS := $(TOOLS)

TARGET := $(or $(CARGO_TARGET_DIR),target)
CONTRACTS := streaming salary vault oracle factory account

.PHONY: help demo test test-shared test-install lint build bindings bench mutants deploy

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-13s %s\n", $$1, $$2 }' Makefile

demo: ## Run salaries, a payroll, savings and a campaign on a scratch local ledger
	@cargo build --locked --package payrill
	@scripts/demo.sh $(TARGET)/debug/payrill

test: bindings ## Run every test, installing the real clients that some of them use
	scripts/setup.sh stellar-cli jq python-sdk blend
	cargo test --locked --workspace -- --include-ignored --skip shared::
	PAYRILL_TEST_WASM=1 cargo test --locked --workspace $(CONTRACTS:%=--test %)

test-shared: ## Check the readers against the sample files in ../shared
	cargo test --locked --workspace --test sheet --test verifier -- --ignored shared::

test-install: ## Install the last commit and run a payroll with it; FROM=packages tries those
	scripts/test-install.sh $(or $(FROM),git)

lint: ## Check formatting, lints and types in every language
	scripts/setup.sh rust-linters shellcheck
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- --deny warnings
	shellcheck --external-sources .ci/run scripts/*.sh scripts/*/*.sh
	scripts/lint-examples.sh

build: ## Build and optimise the contracts into crates/wasm
	scripts/build.sh

bindings: ## Generate and compile the TypeScript packages in bindings/
	scripts/bindings.sh

bench: ## Measure costs and speed against their targets, into target/bench
	scripts/setup.sh blend
	cargo test --locked --workspace --bench costs
	cargo bench --locked --package payrill --bench speed

mutants: ## Check that the contracts' tests notice changes to their source (over an hour)
	scripts/mutants.sh $(CONTRACTS)

deploy: ## Deploy the contracts: NETWORK=sandbox (default), testnet or mainnet; SOURCE=identity
	scripts/deploy.sh
