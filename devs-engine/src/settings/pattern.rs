//! Paths with wildcards, which choose watched variables and statistics.

/// A path such as `tills[*].busy`. It matches what it names and all that is inside that.
///
/// `*` stands for any text, and an index that is left out for every index.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a>(pub &'a str);

impl Pattern<'_> {
    pub fn matches(self, path: &str) -> bool {
        self.follow(path).is_whole
    }

    /// Whether it matches `path`, or could match something inside.
    pub fn reaches(self, path: &str) -> bool {
        let Progress { is_whole, places } = self.follow(path);
        let goes_on = |&at: &usize| matches!(self.0.as_bytes().get(at), Some(b'.' | b'[' | b'*'));
        is_whole || places.iter().any(goes_on)
    }

    /// Follows all ways through the pattern at once, so that no number of stars is slow.
    fn follow(self, path: &str) -> Progress {
        let (pattern, mut is_in_index) = (self.0.as_bytes(), false);
        let (mut places, mut next, mut before_index) = (Vec::new(), Vec::new(), Vec::new());
        self.enter(0, &mut places);
        for letter in path.bytes() {
            if matches!(letter, b'.' | b'[') && !is_in_index && places.contains(&pattern.len()) {
                return Progress { is_whole: true, places };
            }
            if letter == b'[' {
                is_in_index = true;
                before_index.extend(places.iter().filter(|&&at| pattern.get(at) == Some(&b'.')));
            }
            for at in places.drain(..) {
                match pattern.get(at) {
                    Some(b'*') => self.enter(at, &mut next),
                    Some(&own) if own == letter => self.enter(at + 1, &mut next),
                    _ => {}
                }
            }
            if letter == b']' {
                is_in_index = false;
                before_index.drain(..).for_each(|at| self.enter(at, &mut next));
            }
            (places, next) = (next, places);
        }
        Progress { is_whole: places.contains(&pattern.len()), places }
    }

    /// Adds a place, and those after it that stars for no text lead to.
    fn enter(self, mut at: usize, places: &mut Vec<usize>) {
        while !places.contains(&at) {
            places.push(at);
            at += usize::from(self.0.as_bytes().get(at) == Some(&b'*'));
        }
    }
}

struct Progress {
    is_whole: bool,
    /// Where in the pattern the next letter could be matched.
    places: Vec<usize>,
}

pub fn any_matches(patterns: &[String], path: &str) -> bool {
    patterns.iter().any(|pattern| Pattern(pattern).matches(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_matches_whole_names() {
        let path = "tills[12].wait.mean";
        for yes in ["*", "tills", "tills.*", "tills[*].wait", "tills[12]", "*.mean", "t*s.wait"] {
            assert!(Pattern(yes).matches(path), "{yes}");
        }
        for no in ["till", "tills[1]", "tills.wai", "wait", "*.max", "tills[12].wait.mean.x"] {
            assert!(!Pattern(no).matches(path), "{no}");
        }
    }

    #[test]
    fn a_pattern_reaches_the_components_on_its_way() {
        let reaches = |path| Pattern("tills.wait.mean").reaches(path);
        assert_eq!(["tills[2]", "tills[2].wait"].map(reaches), [true; 2]);
        assert_eq!(["door", "till", "tills[2].served"].map(reaches), [false; 3]);
    }
}
