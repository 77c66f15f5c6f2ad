macro_rules! pairs {
    ($($from:literal => $to:literal),*) => {
        solomonoff::transducer!($(| $from:$to)*)
    };
}

fn main() {
    pairs!("a" => "x", "b" => "y", "a" => "z");
}
