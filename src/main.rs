// Gröbner bases make many small allocations, which took a quarter of their time with glibc.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    locoh::main()
}
