use solomonoff::transducer;

fn main() {
    transducer! {
        let digit = '0'..='9';
        digits+
    };
    transducer!(replcae("a":"b"));
    transducer! {
        let list = item (',' list)?;
        let item = 'a';
        list
    };
}
