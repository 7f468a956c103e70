//! Prints the JSON Schema of a scenario file, for an editor.
//!
//! Run it with `cargo run --example schema`.

fn main() {
    print!("{}", whipz::Scenario::schema());
}
