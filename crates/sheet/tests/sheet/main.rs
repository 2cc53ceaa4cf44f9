//! Sheets as people save them, and what must be read from each.

mod fixture;
mod xlsx;

mod amounts;
mod columns;
mod currencies;
mod dates;
mod files;
mod limits;
mod people;
mod properties;
mod shared;
mod totals;
mod workbooks;
