// Terms that the examples use, with every field spelled out.

import { DAY, ledgerTime, XLM, xlmToken } from "./network.js";

/**
 * Thirty days of pay that began ten days ago.
 * @returns {Promise<import("@payrill/streaming").Terms>}
 */
export async function payTerms() {
  return {
    token: xlmToken,
    payroll_run_id: "october",
    sender_id: "employer",
    start_now: false,
    start_time: (await ledgerTime()) - 10n * DAY,
    duration: 30n * DAY,
    accrual_frequency: 1n,
    cliff_percentage: 0,
    cliff_time: 0n,
    pausable: true,
    cancelable_by_sender: true,
    cancelable_by_recipient: false,
    transferable_by_sender: false,
    transferable_by_recipient: true,
    automatic_withdrawal: false,
    auto_topup: false,
  };
}

/**
 * A week to raise 500 XLM.
 * @returns {Promise<import("@payrill/vault").Terms>}
 */
export async function campaignTerms() {
  return {
    title: "A roof for the library",
    description: "All or nothing.",
    token: xlmToken,
    target: 500n * XLM,
    deadline: (await ledgerTime()) + 7n * DAY,
    claim_window: 30n * DAY,
    beneficiary: undefined,
    min_pledge: undefined,
    max_per_contributor: undefined,
    hard_cap: undefined,
    milestones: [],
    bonus: undefined,
    bonus_until: undefined,
  };
}
