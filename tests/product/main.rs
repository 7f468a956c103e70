//! The product as its users meet it: the binary, the library and the shipped scenarios.

mod commands;
mod convert;
mod debye;
mod files;
mod follower;
mod headings;
mod layouts;
mod library;
mod refusals;
mod released;
mod report;
mod search;
mod shipped;
mod spice;
mod stored;
mod support;
