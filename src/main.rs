//! The `finent` program.

fn main() -> std::process::ExitCode {
    finent::main()
}
