/// The most payments that a sheet may hold.
pub const MAX_LINES: usize = 100_000;
/// The largest file, and the most that a workbook may unpack to.
pub const MAX_BYTES: usize = 50 * 1024 * 1024;
/// Room for the titles, totals and footers of a sheet that holds the most payments.
pub const MAX_ROWS: usize = MAX_LINES + 10_000;
/// How many rows are searched for the header, and then sampled to tell its columns apart.
pub const HEAD_ROWS: usize = 200;
/// A spreadsheet's own limit.
pub const MAX_COLUMNS: usize = 16_384;
/// About as many cells as an xlsx of the largest size can hold.
pub const MAX_CELLS: usize = 3_500_000;
