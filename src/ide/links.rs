//! The files that `include` statements lead to.

use super::snapshot::Snapshot;
use crate::syntax::Span;

/// Each path in the document that was found, with the number of its file.
pub fn links(snapshot: &Snapshot) -> impl Iterator<Item = (Span, usize)> {
    snapshot.analysis.links.iter().filter(|(place, _)| place.file == 0).map(|&(place, file)| (place.span, file))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn show(fixture: &Fixture) -> String {
        let path =
            |file: usize| fixture.snapshot.analysis.files[file].path.as_ref().unwrap().file_name().unwrap().display();
        lines(links(&fixture.snapshot).map(|(span, file)| format!("{} {}", fixture.show_span(span), path(file))))
    }

    #[test]
    fn only_files_that_were_found() {
        check(
            "include \"a.soqe\".\ninclude \"none.soqe\".\n//- a.soqe\ninclude \"b.p\".\n//- b.p\n",
            show,
            expect![[r#"
                1:"a.soqe" a.soqe
            "#]],
        );
        check(
            "//- main.p\ninclude('a.ax').\n//- a.ax\n",
            show,
            expect![[r#"
            1:'a.ax' a.ax
        "#]],
        );
    }
}
