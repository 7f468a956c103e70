//! The product as its users meet it: the binary, the library and the shipped scenarios.

mod as_built;
mod booms;
mod commands;
mod convert;
mod debye;
mod files;
mod follower;
mod headings;
mod instrument;
mod layouts;
mod library;
mod network;
mod refusals;
mod report;
mod review;
mod search;
mod shipped;
mod spice;
mod stability;
mod stored;
mod support;
mod telemetry_faults;
mod verdicts;
mod what_if;
