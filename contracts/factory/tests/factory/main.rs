mod admin;
mod creating;
mod fixture;
mod register;
