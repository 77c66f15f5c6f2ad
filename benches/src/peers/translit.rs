use crate::Result;
use crate::contender::Contender;

pub fn translit() -> Result<Vec<Contender>> {
    Ok(vec![
        Contender::new("hand-written match", by_match),
        Contender::new("hand-written table", by_table),
    ])
}

/// The spellings of `'А'..='я'`.
static LATIN: [&str; 64] = [
    "A", "B", "V", "G", "D", "E", "Zh", "Z", "I", "Y", "K", "L", "M", "N", "O", "P", "R", "S", "T",
    "U", "F", "Kh", "Ts", "Ch", "Sh", "Shch", "", "Y", "", "E", "Yu", "Ya", "a", "b", "v", "g",
    "d", "e", "zh", "z", "i", "y", "k", "l", "m", "n", "o", "p", "r", "s", "t", "u", "f", "kh",
    "ts", "ch", "sh", "shch", "", "y", "", "e", "yu", "ya",
];

fn by_table(input: &str, out: &mut String) {
    for letter in input.chars() {
        match LATIN.get((letter as usize).wrapping_sub('А' as usize)) {
            // Most are one byte, which is cheaper to push than to hand to `memcpy`.
            Some(latin) if latin.len() == 1 => out.push(char::from(latin.as_bytes()[0])),
            Some(latin) => out.push_str(latin),
            None => out.push(letter),
        }
    }
}

#[rustfmt::skip]
fn by_match(input: &str, out: &mut String) {
    for letter in input.chars() {
        match letter {
            'а' => out.push('a'), 'б' => out.push('b'), 'в' => out.push('v'),
            'г' => out.push('g'), 'д' => out.push('d'), 'е' => out.push('e'),
            'ж' => out.push_str("zh"), 'з' => out.push('z'), 'и' => out.push('i'),
            'й' => out.push('y'), 'к' => out.push('k'), 'л' => out.push('l'),
            'м' => out.push('m'), 'н' => out.push('n'), 'о' => out.push('o'),
            'п' => out.push('p'), 'р' => out.push('r'), 'с' => out.push('s'),
            'т' => out.push('t'), 'у' => out.push('u'), 'ф' => out.push('f'),
            'х' => out.push_str("kh"), 'ц' => out.push_str("ts"), 'ч' => out.push_str("ch"),
            'ш' => out.push_str("sh"), 'щ' => out.push_str("shch"), 'ъ' => {}
            'ы' => out.push('y'), 'ь' => {} 'э' => out.push('e'),
            'ю' => out.push_str("yu"), 'я' => out.push_str("ya"), 'А' => out.push('A'),
            'Б' => out.push('B'), 'В' => out.push('V'), 'Г' => out.push('G'),
            'Д' => out.push('D'), 'Е' => out.push('E'), 'Ж' => out.push_str("Zh"),
            'З' => out.push('Z'), 'И' => out.push('I'), 'Й' => out.push('Y'),
            'К' => out.push('K'), 'Л' => out.push('L'), 'М' => out.push('M'),
            'Н' => out.push('N'), 'О' => out.push('O'), 'П' => out.push('P'),
            'Р' => out.push('R'), 'С' => out.push('S'), 'Т' => out.push('T'),
            'У' => out.push('U'), 'Ф' => out.push('F'), 'Х' => out.push_str("Kh"),
            'Ц' => out.push_str("Ts"), 'Ч' => out.push_str("Ch"), 'Ш' => out.push_str("Sh"),
            'Щ' => out.push_str("Shch"), 'Ъ' => {} 'Ы' => out.push('Y'),
            'Ь' => {} 'Э' => out.push('E'), 'Ю' => out.push_str("Yu"),
            'Я' => out.push_str("Ya"),
            other => out.push(other),
        }
    }
}
