use solomonoff::transducer;

fn main() {
    transducer! {
        let digits = replace("one":"1");
        assert maps(digits, "someone", "someone");
        assert rejects(digits, "two");
        assert writes(digits, [^'1']*);
        assert equal(digits, replace(word("one":"1")));
        digits
    };
    transducer! {
        let number = '1'..='9' ['0'..='9']*;
        assert maps(number, "07", "");
        assert maps(number, "12a4", "");
        assert accepts(number, ['0'..='9']+);
        assert reads(number, .{1,3});
        number
    };
}
