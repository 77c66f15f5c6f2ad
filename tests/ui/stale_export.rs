static OLD: solomonoff::Transducer = ::solomonoff::__table!(0, transducer, str, one_pass_size, b"");

fn main() {
    OLD.accepts("a");
}
