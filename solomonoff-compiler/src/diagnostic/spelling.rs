//! Finds the name that a misspelt one was meant to be.

/// Longer names get no suggestion, since comparing two takes the product of their lengths.
const LONGEST_NAME: usize = 64;
/// Candidates compared, which bounds the cost of an error in a generated grammar.
const MOST_CANDIDATES: usize = 1000;

/// The first of the nearest candidates, if at most a third of `name` differs from it.
pub(crate) fn closest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters = |text: &str| text.to_lowercase().chars().collect::<Vec<char>>();
    let written = letters(name);
    let tolerance = written.len() / 3;
    candidates
        .take(MOST_CANDIDATES)
        .filter(|candidate| name.len() <= LONGEST_NAME && candidate.len() <= LONGEST_NAME)
        .filter(|candidate| candidate.chars().count().abs_diff(written.len()) <= tolerance)
        .map(|candidate| (edit_distance(&written, &letters(candidate)), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Insertions, deletions, substitutions and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut costs = vec![0; (a.len() + 1) * width];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            let at = i * width + j;
            if i == 0 || j == 0 {
                costs[at] = i + j;
                continue;
            }
            let substitute = costs[at - width - 1] + usize::from(a[i - 1] != b[j - 1]);
            costs[at] = substitute.min(costs[at - 1] + 1).min(costs[at - width] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                costs[at] = costs[at].min(costs[at - 2 * width - 2] + 1);
            }
        }
    }
    costs[costs.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn suggests_only_near_names() {
        let names = || ["copy", "digit", "digits", "x"].into_iter();
        assert_eq!(closest("cpoy", names()), Some("copy"));
        assert_eq!(closest("Digit", names()), Some("digit"));
        assert_eq!(closest("letter", names()), None);
        assert_eq!(closest("y", names()), None);
    }
}
