//! The `whipz` command.

mod cli;

fn main() -> std::process::ExitCode {
    // glibc keeps twice as much free memory as the largest block that it has given back. Without one, it
    // returns memory to the system after every field solve, and faults it in again for the next.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(4 << 20)));
    // This thread works too, which spares starting one and handing each job over. Should that fail, the
    // library starts a pool of its own.
    _ = rayon::ThreadPoolBuilder::new().use_current_thread().build_global();
    cli::main(std::env::args_os()).into()
}
