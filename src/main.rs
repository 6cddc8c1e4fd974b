//! The `blockstep` program.

fn main() -> std::process::ExitCode {
    blockstep::main()
}
