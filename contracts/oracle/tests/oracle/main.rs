mod admin;
mod fixture;
mod listing;
mod median;
mod reporting;
