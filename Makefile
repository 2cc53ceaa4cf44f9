TOOLS ?= $(or $(PAYRILL_TOOLS),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/payrill)
export PATH := $(TOOLS)/bin:$(PATH)
export PAYRILL_TOOLS := $(TOOLS)

.PHONY: help demo test test-shared build lint bench

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

demo: ## Run a payroll on a scratch local ledger
	cargo build --locked --package payrill
	scripts/demo.sh target/debug/payrill

test: ## Run every test, installing the real clients that some of them use
	scripts/setup.sh stellar-cli
	cargo test --locked --workspace -- --include-ignored --skip shared::

test-shared: ## Check the readers against the sample files in ../shared
	cargo test --locked --workspace --tests -- --ignored shared::

build: ## Build and optimise the contracts into crates/wasm
	scripts/build.sh

lint: ## Check formatting, lints and types
	scripts/setup.sh rust-linters shellcheck
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- --deny warnings
	shellcheck --external-sources .ci/run scripts/*.sh scripts/*/*.sh

bench: ## Measure costs and speed against their targets
	cargo test --locked --workspace --bench costs
