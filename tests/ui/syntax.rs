use solomonoff::transducer;

fn main() {
    transducer!();
    transducer!("a" | | "b");
    transducer!("a":);
    transducer!(let digit = '0'..='9' digit+);
    transducer!('z'..='a');
    transducer!('a'..'z');
    transducer!("a"{3,2});
    transducer!("a" 1.5);
    transducer!("a" -> "b");
    transducer!(b'\xff');
    transducer!(regex(r"a(b"));
    transducer!(replace("a", "b"));
    transducer!(#![optimise(size)] "a");
    transducer!(let f = "a"; f;);
}
