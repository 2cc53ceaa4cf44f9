//! Sheets as people save them, and what must be read from each.

mod fixture;
mod writers;
mod xlsx;

mod amounts;
mod columns;
mod currencies;
mod dates;
mod files;
mod formats;
mod limits;
mod lists;
mod people;
mod properties;
mod rounding;
mod shared;
mod tokens;
mod totals;
mod unread;
mod workbooks;
