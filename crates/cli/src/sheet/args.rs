//! The flags for reading a sheet.

use std::path::Path;

use anyhow::{Context, Result};
use payrill_sheet::{DateOrder, DecimalMark, Options, Payroll};

use crate::output;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the sheet")]
pub struct SheetArgs {
    /// Round each amount to N decimal places, and say what that changes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=38))]
    round: Option<u32>,

    /// Settles numbers such as 1,500 when nothing else in the sheet does
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<Mark>,

    /// Settles dates such as 01/02/2027 when nothing else in the sheet does
    #[arg(long, value_name = "ORDER")]
    date_order: Option<Order>,

    /// The worksheet to read, if the workbook has several payrolls
    #[arg(long, value_name = "NAME")]
    worksheet: Option<String>,

    /// The encoding of a text file, such as windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// The header or letter of the ids [default: id, employee id or the like]
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,

    /// The header or letter of the addresses [default: receiver, wallet or the like]
    #[arg(long, value_name = "COLUMN")]
    receiver_column: Option<String>,

    /// The header or letter of the amounts [default: amount, salary or the like]
    #[arg(long, value_name = "COLUMN")]
    amount_column: Option<String>,

    /// The header or letter of the start dates [default: start, start date or the like]
    #[arg(long, value_name = "COLUMN")]
    start_column: Option<String>,

    /// The header or letter of the end dates [default: end, end date or the like]
    #[arg(long, value_name = "COLUMN")]
    end_column: Option<String>,

    /// The header or letter of a column to read past, whatever it holds; repeatable
    #[arg(long, value_name = "COLUMN")]
    ignore_column: Vec<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Mark {
    /// 1,234.5
    #[value(alias = ".")]
    Point,
    /// 1.234,5
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Order {
    /// 31/01/2027
    Dmy,
    /// 01/31/2027
    Mdy,
}

impl SheetArgs {
    /// Reads and checks a sheet, and tells the user how it was read.
    pub fn read(&self, file: &Path, decimals: u32) -> Result<Payroll> {
        let payroll = payrill_sheet::read(file, &self.options(decimals))
            .with_context(|| file.display().to_string())?;
        if !payroll.ignored_columns.is_empty() {
            output::note(format_args!(
                "Ignored columns: {}.",
                payroll.ignored_columns.join(", ")
            ));
        }
        payroll.notes.iter().for_each(output::note);
        Ok(payroll)
    }

    fn options(&self, decimals: u32) -> Options {
        let mut options = Options::default();
        options.decimals = decimals;
        options.round = self.round;
        options.decimal_mark = self.decimal_mark.map(|mark| match mark {
            Mark::Point => DecimalMark::Point,
            Mark::Comma => DecimalMark::Comma,
        });
        options.date_order = self.date_order.map(|order| match order {
            Order::Dmy => DateOrder::DayFirst,
            Order::Mdy => DateOrder::MonthFirst,
        });
        options.worksheet.clone_from(&self.worksheet);
        options.encoding.clone_from(&self.encoding);
        options.id_column.clone_from(&self.id_column);
        options.receiver_column.clone_from(&self.receiver_column);
        options.amount_column.clone_from(&self.amount_column);
        options.start_column.clone_from(&self.start_column);
        options.end_column.clone_from(&self.end_column);
        options.ignored_columns.clone_from(&self.ignore_column);
        options
    }
}
