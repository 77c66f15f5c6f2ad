use solomonoff::transducer;

fn main() {
    transducer!('a' .{1000000000});
    transducer!(#![limit(states = 100)] "x" | except(.*, .* 'a' .{12}));
    transducer!("a" 9999999999);
}
